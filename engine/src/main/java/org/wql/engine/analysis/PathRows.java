package org.wql.engine.analysis;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.paths.PathVisit;
import org.wql.engine.paths.RunPath;
import org.wql.engine.plan.Expression;
import org.wql.engine.solution.Figure;

/** The rows of one path: its own, or one for each of its steps. Values are worked out on demand. */
final class PathRows {
  private final RunningSearch search;
  private final BlockNet net;
  private final ColumnDemand columns;
  private final RunPath route;
  private @Nullable List<PathVisit> visits;
  private double @Nullable [] totals;
  private final Map<Expression, String> texts = new HashMap<>(4);

  PathRows(RunningSearch search, ColumnDemand columns, RunPath route) {
    this.search = search;
    this.columns = columns;
    this.route = route;
    net = search.net();
  }

  private List<PathVisit> visits() {
    if (visits == null) {
      visits = route.visits();
    }
    return visits;
  }

  private Figure total(int measure) {
    if (totals == null) {
      totals = route.totals();
    }
    return Figure.exact(totals[measure]);
  }

  RowFigures whole() {
    return new RowFigures(
        () -> text(Expression.Field.PATH_URI),
        leaf -> ColumnDemand.isAmount(leaf) ? columns.amount(leaf, this::total) : ofPath(leaf),
        () -> PathDrawing.of(net, route.visits()));
  }

  private @Nullable Object ofPath(Expression leaf) {
    if (leaf == Expression.Field.PROBABILITY) {
      return search.probability(route);
    }
    return leaf == Expression.Field.PATH
            || leaf == Expression.Field.PATH_COMPACT
            || leaf == Expression.Field.PATH_URI
        ? text(leaf)
        : null;
  }

  /** Kept only for the many rows of its steps; thousands of long paths would fill the memory. */
  private String text(Expression column) {
    return visits == null
        ? search.text(column, route)
        : texts.computeIfAbsent(column, key -> search.text(key, route));
  }

  private void addStates(PathVisit visit, IntArrayList states) {
    if (net.scopeTree().element(visit.element()) instanceof State) {
      states.add(visit.element());
      visit.inside().forEach(inner -> addStates(inner, states));
    }
  }

  List<RowFigures> steps() {
    List<RowFigures> lines = new ArrayList<>();
    number(visits(), 0, lines);
    return lines;
  }

  /** Returns the last whole position that was given out. */
  private int number(List<PathVisit> level, int before, List<RowFigures> lines) {
    int position = before;
    for (PathVisit visit : level) {
      if (shown(visit) != null) {
        lines.add(step(visit, (long) ++position, lines.size()));
      }
      if (net.scopeTree().isParallel(visit.element())) {
        List<PathVisit> inside =
            everyState(visit).sorted(Comparator.comparingLong(PathVisit::start)).toList();
        for (int i = 0; i < inside.size(); i++) {
          lines.add(step(inside.get(i), position + (i + 1.0) / (inside.size() + 1), lines.size()));
        }
      } else {
        position = number(visit.inside(), position, lines);
      }
    }
    return position;
  }

  private Stream<PathVisit> everyState(PathVisit scope) {
    return scope.inside().stream()
        .flatMap(
            visit ->
                Stream.concat(
                    Stream.of(visit).filter(each -> shown(each) != null), everyState(visit)));
  }

  private @Nullable State shown(PathVisit visit) {
    return net.problem().unfolding().original(net.scopeTree().element(visit.element()))
            instanceof State state
        ? state
        : null;
  }

  private RowFigures step(PathVisit visit, Number position, int index) {
    Workflow stored = net.problem().unfolding().stored();
    State state = Objects.requireNonNull(shown(visit));
    return new RowFigures(
        () -> List.of(text(Expression.Field.PATH_URI), index),
        leaf -> {
          if (ColumnDemand.isAmount(leaf)) {
            return columns.amount(leaf, measure -> Figure.exact(visit.amount(measure)));
          } else if (leaf == Expression.Field.NODE_POS) {
            return position;
          } else if (leaf == Expression.Field.NODE_COMPACT) {
            IntArrayList states = new IntArrayList();
            addStates(visit, states);
            return PathText.of(net, leaf).write(states);
          }
          Object own = ElementColumns.of(leaf, stored, state);
          return own != null ? own : ofPath(leaf);
        },
        () -> List.of(Trail.of(stored, state)));
  }
}

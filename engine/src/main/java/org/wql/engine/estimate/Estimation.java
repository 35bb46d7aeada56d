package org.wql.engine.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Execution;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Spelling;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.engine.rules.Request;

/** One ESTIMATE, from its scenarios to its rows. */
final class Estimation {
  private static final int BYTES_PER_LINE = 300;

  private final Selection selection;
  private final Request request;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Needs needs;
  private final List<Part> parts = new ArrayList<>();

  Estimation(Execution execution, Estimate estimate) {
    selection = estimate.selection();
    request = FromDiagram.request(execution, estimate.question(), warnings::add);
    Scenario base = Scenario.of(request);
    List<Scenario> scenarios =
        estimate.scenarios().isEmpty()
            ? List.of(base)
            : estimate.scenarios().stream()
                .map(
                    each ->
                        base.with(
                            each.name(), "scenario " + Spelling.name(each.name()), each.facts()))
                .toList();
    SortedSet<String> costs = new TreeSet<>();
    scenarios.forEach(scenario -> costs.addAll(scenario.costs()));
    Ordering.check(selection.order(), costs);
    needs = new Needs(expressions(), selection.rows(), costs);
    Cautions.unknownCosts(needs, request.workflow(), warnings::add);
    for (Scenario scenario : scenarios) {
      Cautions.ownValues(
          scenario,
          needs
              .demand()
              .measures()
              .subList(needs.demand().wantsTime() ? 0 : 1, needs.demand().measures().size()),
          warnings::add);
      Part part =
          request.question().resume() == null
              ? Part.of(scenario, selection.rows(), needs)
              : OpenCases.part(scenario, selection.rows(), needs);
      parts.add(
          scenario.name() == null ? part : part.with(Expression.Field.SCENARIO, scenario.name()));
    }
  }

  private Stream<Expression> expressions() {
    return Stream.concat(
        selection.columns().stream().map(Selection.Column::expression),
        selection.order().stream().map(Selection.Order::expression));
  }

  List<Part> parts() {
    return parts;
  }

  Needs needs() {
    return needs;
  }

  Map<String, Object> info(Uncertainty uncertainty) {
    return Info.of(parts, uncertainty, warnings);
  }

  Result result() {
    Map<Object, Line> baseline = new HashMap<>();
    Columns columns = new Columns(baseline);
    Iterator<Line> lines = parts.get(0).lines();
    Map<String, Object> measured = new LinkedHashMap<>();
    if (!streams()) {
      List<Line> all = new ArrayList<>();
      Consumer<Line> keep =
          line -> {
            request.execution().watchdog().check();
            request.execution().watchdog().charge(BYTES_PER_LINE);
            all.add(line);
          };
      lines.forEachRemaining(keep);
      if (expressions().anyMatch(Columns::hasDelta)) {
        all.forEach(line -> baseline.put(line.key().get(), line));
      }
      parts.stream().skip(1).forEach(part -> part.lines().forEachRemaining(keep));
      if (selection.rows() == Selection.Rows.TOTAL
          && all.size() == 1
          && parts.get(0).scenario().name() == null) {
        measured.putAll(Measured.beside(request, selection, all.get(0)));
      }
      lines =
          Ordering.sorted(all, selection.order(), columns, request.execution().watchdog())
              .iterator();
    }
    List<Selection.Column> shown =
        selection.columns().stream().filter(column -> !column.name().isEmpty()).toList();
    Uncertainty uncertainty = new Uncertainty();
    return new Result(
        shown.stream()
            .map(column -> new Heading(column.name(), Columns.unit(column.expression())))
            .toList(),
        Iterators.first(
            lines,
            Objects.requireNonNullElse(selection.limit(), Long.MAX_VALUE),
            line -> row(line, shown, columns, uncertainty)),
        () -> {
          Map<String, Object> info = info(uncertainty);
          if (!measured.isEmpty()) {
            info.put("measured", measured);
          }
          return info;
        });
  }

  /** Whether rows can go out as they come, so that LIMIT saves the search for further paths. */
  private boolean streams() {
    boolean inOrder =
        selection.order().isEmpty()
            || (selection.rows() == Selection.Rows.PATHS
                && selection.order().size() == 1
                && selection.order().get(0).descending()
                && selection.order().get(0).expression() == Expression.Field.PROBABILITY);
    return inOrder
        && parts.size() == 1
        && selection.rows() != Selection.Rows.TOTAL
        && expressions().noneMatch(Columns::hasDelta);
  }

  private Row row(
      Line line, List<Selection.Column> shown, Columns columns, Uncertainty uncertainty) {
    request.execution().watchdog().check();
    uncertainty.countRow();
    List<@Nullable Object> values = new ArrayList<>(shown.size());
    for (Selection.Column column : shown) {
      Object value = columns.value(column.expression(), line);
      uncertainty.note(column.name(), value);
      values.add(Columns.plain(value));
    }
    return new Row(values, request.options().graph() ? line.drawing() : List::of);
  }
}

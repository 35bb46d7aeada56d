package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Iterators;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Request;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** Makes one result of the rows of a query's scenarios. */
final class ScenarioTable {
  private static final int BYTES_PER_ROW = 300;

  private final Selection selection;
  private final Request request;
  private final List<ScenarioRows> solved;
  private final Map<Object, RowFigures> baseline = new HashMap<>();
  private final ColumnEvaluator columns = new ColumnEvaluator(baseline);
  private final Uncertainty uncertainty = new Uncertainty();
  private final List<Selection.Column> shown;
  private @Nullable Object latestScenario;

  ScenarioTable(Selection selection, Request request, List<ScenarioRows> solved) {
    this.selection = selection;
    this.request = request;
    this.solved = solved;
    shown = selection.shown();
  }

  /** Where no column names a row's scenario, the info that goes with that row does. */
  Result result(Function<Uncertainty, Map<String, Object>> info) {
    boolean namesScenario =
        shown.stream().anyMatch(column -> column.expression() == Expression.Field.SCENARIO);
    return new Result(
        shown.stream()
            .map(column -> new Heading(column.name(), ColumnEvaluator.unit(column.expression())))
            .toList(),
        Iterators.first(
            streams() ? solved.get(0).lines() : sorted().iterator(),
            Objects.requireNonNullElse(selection.limit(), Long.MAX_VALUE),
            this::row),
        () -> {
          Map<String, Object> all = new LinkedHashMap<>(info.apply(uncertainty));
          if (latestScenario != null && !namesScenario) {
            all.put("scenario", latestScenario);
          }
          return all;
        });
  }

  /** Whether rows can go out as they come, so that LIMIT saves the search for further paths. */
  private boolean streams() {
    List<Selection.Order> order = selection.order();
    boolean inOrder =
        order.isEmpty()
            || (selection.rows() == Selection.Rows.PATHS
                && order.size() == 1
                && order.get(0).descending()
                && order.get(0).expression() == Expression.Field.PROBABILITY);
    return inOrder
        && solved.size() == 1
        && selection.expressions().noneMatch(ColumnEvaluator::hasDelta);
  }

  private List<RowFigures> sorted() {
    Watchdog watchdog = request.execution().watchdog();
    List<RowFigures> all = new ArrayList<>();
    Consumer<RowFigures> keep =
        row -> {
          watchdog.check();
          watchdog.charge(BYTES_PER_ROW);
          all.add(row);
        };
    solved.get(0).lines().forEachRemaining(keep);
    if (selection.expressions().anyMatch(ColumnEvaluator::hasDelta)) {
      all.forEach(row -> baseline.put(row.key().get(), row));
    }
    solved.stream().skip(1).forEach(rows -> rows.lines().forEachRemaining(keep));
    return RowOrdering.sorted(all, selection.order(), columns, watchdog);
  }

  private Row row(RowFigures figures) {
    request.execution().watchdog().check();
    uncertainty.countRow();
    if (solved.get(0).scenario().name() != null) {
      latestScenario = figures.leaves().apply(Expression.Field.SCENARIO);
    }
    List<@Nullable Object> values = new ArrayList<>(shown.size());
    for (Selection.Column column : shown) {
      Object value = columns.value(column.expression(), figures);
      uncertainty.note(column.name(), value);
      values.add(ColumnEvaluator.plain(value));
    }
    return new Row(values, request.options().graph() ? figures.drawing() : List::of);
  }
}

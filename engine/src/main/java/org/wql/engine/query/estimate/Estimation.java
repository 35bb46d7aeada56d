package org.wql.engine.query.estimate;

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
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.analysis.DiagramSource;
import org.wql.engine.analysis.EstimateInfo;
import org.wql.engine.analysis.ImportWarnings;
import org.wql.engine.analysis.InputWarnings;
import org.wql.engine.analysis.OpenCases;
import org.wql.engine.analysis.RowFigures;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioRows;
import org.wql.engine.analysis.Uncertainty;
import org.wql.engine.base.Iterators;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** One ESTIMATE, from its scenarios to its rows. */
final class Estimation {
  private static final int BYTES_PER_LINE = 300;

  private final Selection selection;
  private final Request request;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final ColumnDemand needs;
  private final List<ScenarioRows> parts = new ArrayList<>();

  Estimation(Execution execution, Estimate estimate) {
    selection = estimate.selection();
    request = DiagramSource.request(execution, estimate.question(), warnings::add);
    Scenario base = Scenario.of(request);
    List<Scenario> scenarios =
        estimate.scenarios().isEmpty()
            ? List.of(base)
            : estimate.scenarios().stream()
                .map(
                    each ->
                        base.with(
                            each.name(), "scenario " + WqlText.name(each.name()), each.facts()))
                .toList();
    SortedSet<String> costs = new TreeSet<>();
    scenarios.forEach(scenario -> costs.addAll(scenario.costs()));
    RowOrdering.check(selection.order(), costs);
    needs = new ColumnDemand(expressions(), selection.rows(), costs);
    InputWarnings.unknownCosts(needs, request.workflow(), warnings::add);
    for (Scenario scenario : scenarios) {
      List<Measure> measures = needs.demand().measures();
      List<Measure> asked = measures.subList(needs.demand().wantsTime() ? 0 : 1, measures.size());
      InputWarnings.ownValues(scenario, asked, warnings::add);
      ImportWarnings.repeat(scenario, asked, warnings::add);
      ScenarioRows part =
          request.question().resume() == null
              ? ScenarioRows.of(scenario, selection.rows(), needs)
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

  List<ScenarioRows> parts() {
    return parts;
  }

  ColumnDemand needs() {
    return needs;
  }

  Map<String, Object> info(Uncertainty uncertainty) {
    return EstimateInfo.of(parts, uncertainty, warnings);
  }

  Result result() {
    Map<Object, RowFigures> baseline = new HashMap<>();
    ColumnEvaluator columns = new ColumnEvaluator(baseline);
    Iterator<RowFigures> lines = parts.get(0).lines();
    Map<String, Object> measured = new LinkedHashMap<>();
    if (!streams()) {
      List<RowFigures> all = new ArrayList<>();
      Consumer<RowFigures> keep =
          line -> {
            request.execution().watchdog().check();
            request.execution().watchdog().charge(BYTES_PER_LINE);
            all.add(line);
          };
      lines.forEachRemaining(keep);
      if (expressions().anyMatch(ColumnEvaluator::hasDelta)) {
        all.forEach(line -> baseline.put(line.key().get(), line));
      }
      parts.stream().skip(1).forEach(part -> part.lines().forEachRemaining(keep));
      if (selection.rows() == Selection.Rows.TOTAL
          && all.size() == 1
          && parts.get(0).scenario().name() == null) {
        measured.putAll(MeasuredComparison.beside(request, selection, all.get(0)));
      }
      lines =
          RowOrdering.sorted(all, selection.order(), columns, request.execution().watchdog())
              .iterator();
    }
    List<Selection.Column> shown =
        selection.columns().stream().filter(column -> !column.name().isEmpty()).toList();
    Uncertainty uncertainty = new Uncertainty();
    return new Result(
        shown.stream()
            .map(column -> new Heading(column.name(), ColumnEvaluator.unit(column.expression())))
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
        && expressions().noneMatch(ColumnEvaluator::hasDelta);
  }

  private Row row(
      RowFigures line,
      List<Selection.Column> shown,
      ColumnEvaluator columns,
      Uncertainty uncertainty) {
    request.execution().watchdog().check();
    uncertainty.countRow();
    List<@Nullable Object> values = new ArrayList<>(shown.size());
    for (Selection.Column column : shown) {
      Object value = columns.value(column.expression(), line);
      uncertainty.note(column.name(), value);
      values.add(ColumnEvaluator.plain(value));
    }
    return new Row(values, request.options().graph() ? line.drawing() : List::of);
  }
}

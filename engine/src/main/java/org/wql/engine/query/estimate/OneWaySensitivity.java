package org.wql.engine.query.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.AggregateRows;
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.analysis.ColumnEvaluator;
import org.wql.engine.analysis.DiagramSource;
import org.wql.engine.analysis.EstimateInfo;
import org.wql.engine.analysis.InputWarnings;
import org.wql.engine.analysis.MethodOutcome;
import org.wql.engine.analysis.MethodSelection;
import org.wql.engine.analysis.RowFigures;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioInput;
import org.wql.engine.analysis.ScenarioRows;
import org.wql.engine.analysis.Uncertainty;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.InputLayer;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Resume;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;

/** SENSITIVITY: the result with each input moved down and up, the widest swing first. */
final class OneWaySensitivity {
  /** Each input takes two more simulations, which all use the same random numbers. */
  private static final long MOST_SAMPLES = 50_000;

  /** The middle of a coarse bracket is close enough to rank the inputs, and ten times as quick. */
  private static final double PRECISION = 0.01;

  private record Swing(ScenarioInput input, @Nullable Figure low, @Nullable Figure high) {
    double width(double base) {
      return Math.abs((high == null ? base : high.value()) - (low == null ? base : low.value()));
    }
  }

  private final Sensitivity plan;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Scenario base;
  private final ColumnDemand needs;
  private final ScenarioRows unmoved;
  private final @Nullable Figure result;
  private final MethodSelection methods;
  private final List<ScenarioRows> solved = new ArrayList<>();

  OneWaySensitivity(Execution execution, Sensitivity plan) {
    this.plan = plan;
    Resume resume = plan.question().resume();
    if (resume != null && resume.record() == null) {
      throw new WqlException(
          ErrorCode.SYNTAX,
          resume.place(),
          "SENSITIVITY is about one case. Name it with RESUME RECORD.");
    }
    Request request = DiagramSource.request(execution, plan.question(), warnings::add);
    base = Scenario.of(request);
    needs = new ColumnDemand(Stream.of(plan.result()), Selection.Rows.TOTAL, base.costs());
    InputWarnings.unknownCosts(needs, request.workflow(), warnings::add);
    unmoved = ScenarioRows.of(base, Selection.Rows.TOTAL, needs);
    result = figure(unmoved.lines().next());
    Solution solution = unmoved.answer().get().solution();
    Options options =
        request.options().isSet("precision")
            ? request.options()
            : request.options().with(Map.of("precision", PRECISION));
    methods =
        new MethodSelection(
            execution,
            options.isSet("samples")
                ? options
                : options.with(
                    solution.method() == Options.Method.SIMULATION
                        ? Map.of(
                            "samples",
                            Math.min(MOST_SAMPLES, solution.count()),
                            "method",
                            "simulation")
                        : Map.of("samples", MOST_SAMPLES)));
    solved.add(unmoved);
  }

  private @Nullable Figure figure(RowFigures total) {
    return ColumnEvaluator.number(new ColumnEvaluator(Map.of()).value(plan.result(), total));
  }

  Result result() {
    Workflow workflow = base.request().workflow();
    double middle = result == null ? 0 : result.value();
    List<Swing> swings =
        ScenarioInput.of(base).stream()
            .map(input -> new Swing(input, moved(input, -plan.by()), moved(input, plan.by())))
            .sorted(Comparator.comparingDouble(swing -> -swing.width(middle)))
            .limit(Objects.requireNonNullElse(plan.limit(), Long.MAX_VALUE))
            .toList();
    Uncertainty uncertainty = new Uncertainty();
    List<Row> rows = new ArrayList<>();
    for (Swing swing : swings) {
      uncertainty.countRow();
      uncertainty.note("low", swing.low());
      uncertainty.note("high", swing.high());
      ScenarioInput input = swing.input();
      rows.add(
          new Row(
              Row.of(
                      input.name(),
                      input.mean(),
                      ColumnEvaluator.plain(swing.low()),
                      ColumnEvaluator.plain(swing.high()))
                  .values(),
              () -> List.of(Trail.of(workflow, input.element()))));
    }
    Map<String, Object> info = EstimateInfo.of(solved, uncertainty, warnings);
    Object shown = ColumnEvaluator.plain(result);
    if (shown != null) {
      info.put("base", shown);
    }
    Heading.Unit unit = ColumnEvaluator.unit(plan.result());
    List<Heading> columns =
        List.of(
            new Heading("input", Heading.Unit.PLAIN),
            new Heading("value", Heading.Unit.PLAIN),
            new Heading("low", unit),
            new Heading("high", unit));
    return new Result(columns, rows.iterator(), () -> info);
  }

  private @Nullable Figure moved(ScenarioInput input, double share) {
    Measure measure = input.measure();
    if (measure != null && !needs.demand().measures().contains(measure)) {
      return result;
    }
    Scenario scenario = base.with(null, new InputLayer("SENSITIVITY", List.of(input.moved(share))));
    try {
      MethodOutcome answer = methods.solve(scenario.model(), needs.demand());
      if (answer.solution().method() != unmoved.answer().get().solution().method()
          && solved.size() == 1) {
        solved.add(new ScenarioRows(Collections.emptyIterator(), () -> answer, scenario));
      }
      return figure(
          AggregateRows.total(
              answer,
              needs,
              () ->
                  answer.reach() != null
                      ? answer.reach()
                      : methods.success(scenario.unsteered().model()).reach()));
    } catch (WqlException e) {
      if (e.code() != ErrorCode.CANNOT_FINISH) {
        throw e;
      }
      warnings.add(
          "With "
              + input.name()
              + (share < 0 ? " lower" : " higher")
              + ", no run gets to the end.");
      return null;
    }
  }
}

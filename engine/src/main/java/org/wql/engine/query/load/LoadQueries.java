package org.wql.engine.query.load;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.analysis.ImportWarnings;
import org.wql.engine.analysis.InputWarnings;
import org.wql.engine.analysis.MeasuredComparison;
import org.wql.engine.analysis.RequestResolver;
import org.wql.engine.analysis.RowOrdering;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioRunner;
import org.wql.engine.base.Declined;
import org.wql.engine.base.Options;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.load.LoadScenario;
import org.wql.engine.load.Observables;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Measure;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Horizon;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Selection;
import org.wql.engine.result.Result;

/** Answers one statement under load. */
public final class LoadQueries {
  private final Execution execution;
  private final int threads;
  private final Set<String> warnings = new LinkedHashSet<>();

  public LoadQueries(Execution execution) {
    this(execution, Runtime.getRuntime().availableProcessors());
  }

  public LoadQueries(Execution execution, int threads) {
    this.execution = execution;
    this.threads = threads;
  }

  public Result answer(LoadQuery query) {
    Request request = RequestResolver.resolve(execution, query.question(), warnings::add);
    Options.Method method = request.options().method();
    if (method == Options.Method.PATHS || method == Options.Method.EXACT) {
      throw new Declined(
          "The method "
              + method.label()
              + " does not apply: cases under load are simulated. Leave it out.");
    }
    ImportAssumption.warnings(request.workflow(), ImportAssumption.Topic.LOAD, state -> true)
        .forEach(warnings::add);
    BpmnAttributes.reimportNotice(request.workflow()).ifPresent(warnings::add);
    Scenario base = Scenario.of(request);
    if (query instanceof LoadQuery.SimulatedLog) {
      ImportWarnings.repeat(base, List.of(Measure.TIME, Measure.PAY), warnings::add);
      return new SimulatedEvents(LoadScenario.of(base).requireUnits(), query.horizon(), warnings)
          .result();
    } else if (query instanceof LoadQuery.Sizing sizing) {
      return new ResourceSizing(sizing, LoadScenario.of(base), threads, warnings).result();
    } else if (query instanceof LoadQuery.LoadSensitivity sensitivity) {
      ScenarioRunner runner = new ScenarioRunner(base, List.of(), warnings);
      Selection.Column result =
          new Selection.Column("result", sensitivity.plan().result(), SourcePosition.NONE);
      Selection selection = new Selection(List.of(result), Selection.Rows.TOTAL, List.of(), null);
      return runner.sensitivity(
          sensitivity.plan(), solver(runner, selection, LoadQuery.Grouping.TOTAL, query.horizon()));
    }
    LoadQuery.LoadEstimate estimate = (LoadQuery.LoadEstimate) query;
    ScenarioRunner runner = new ScenarioRunner(base, estimate.scenarios(), warnings);
    LoadSolver solver = solver(runner, estimate.selection(), estimate.grouping(), query.horizon());
    return estimate.explain()
        ? LoadExplanation.of(solver, warnings)
        : runner.table(
            estimate.selection(),
            estimate.grouping() == LoadQuery.Grouping.TOTAL
                ? MeasuredComparison.around(solver, estimate.selection(), /* underLoad= */ true)
                : solver);
  }

  private LoadSolver solver(
      ScenarioRunner runner, Selection selection, LoadQuery.Grouping grouping, Horizon horizon) {
    List<LoadScenario> scenarios = runner.scenarios().stream().map(LoadScenario::of).toList();
    SortedSet<String> costs = new TreeSet<>();
    scenarios.forEach(scenario -> costs.addAll(scenario.costs()));
    RowOrdering.check(selection.order(), costs);
    Observables wanted = observables(scenarios, grouping, selection.expressions(), costs);
    return new LoadSolver(
        scenarios, wanted, horizon, scenarios.get(0).scenario().request().options(), threads);
  }

  /** Also warns of what bears on these columns. */
  static Observables observables(
      List<LoadScenario> scenarios,
      LoadQuery.Grouping grouping,
      Stream<Expression> columns,
      SortedSet<String> costs) {
    Observables wanted = Observables.of(grouping, columns, costs);
    Request request = scenarios.get(0).scenario().request();
    InputWarnings.unknownCosts(
        new ColumnDemand(
            wanted.costs().stream().<Expression>map(Expression.Amount::new),
            Selection.Rows.TOTAL,
            costs),
        request.workflow(),
        request.warnings());
    for (Expression leaf : wanted.leaves()) {
      String word =
          leaf instanceof Expression.LoadField field
              ? field.name().toLowerCase(Locale.ROOT)
              : leaf.equals(new Expression.Amount(Measure.WAITING)) ? "waiting" : "";
      if (costs.contains(word)) {
        request
            .warnings()
            .accept(
                "Under load, %s is a column of its own. The cost of that name goes in quotes."
                    .formatted(word));
      }
    }
    List<Measure> measures =
        Stream.concat(Stream.of(Measure.TIME), wanted.costs().stream()).toList();
    for (LoadScenario scenario : scenarios) {
      ImportWarnings.repeat(scenario.scenario(), measures, request.warnings());
      if (request.from() == null && request.to().isEmpty()) {
        InputWarnings.ownValues(
            scenario.scenario().about(request, scenario.scenario().inputs().withoutLoad()),
            measures,
            request.warnings());
      }
      if (scenario.load().needs().isEmpty()
          && !scenario.load().resources().isEmpty()
          && scenario.offeredLoad().isIdle()) {
        request
            .warnings()
            .accept(
                "No state needs a resource, so no case waits. Say what each needs, as in Triage NEEDS Nurse.");
      }
    }
    return wanted;
  }
}

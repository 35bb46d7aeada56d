package org.wql.engine.query.estimate;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import org.wql.engine.analysis.ColumnDemand;
import org.wql.engine.analysis.ImportWarnings;
import org.wql.engine.analysis.InputWarnings;
import org.wql.engine.analysis.MeasuredComparison;
import org.wql.engine.analysis.RequestResolver;
import org.wql.engine.analysis.RowOrdering;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.analysis.ScenarioRunner;
import org.wql.engine.analysis.ScenarioSolver;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Explain;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Resume;
import org.wql.engine.plan.Selection;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.result.Result;

/** Answers ESTIMATE, EXPLAIN and SENSITIVITY. */
public final class Estimator {
  private final Execution execution;
  private final Set<String> warnings = new LinkedHashSet<>();

  /** For one statement. */
  public Estimator(Execution execution) {
    this.execution = execution;
  }

  public Result estimate(Estimate estimate) {
    Selection selection = estimate.selection();
    ScenarioRunner runner = runner(estimate.question(), estimate.scenarios());
    ScenarioSolver solver = solver(runner, selection);
    return runner.table(
        selection, MeasuredComparison.around(solver, selection, /* underLoad= */ false));
  }

  public Result explain(Explain explain) {
    Estimate estimate = explain.estimate();
    ScenarioRunner runner = runner(estimate.question(), estimate.scenarios());
    SingleCaseSolver solver = solver(runner, estimate.selection());
    return Explanation.of(runner.solve(solver), solver.measures(), warnings);
  }

  public Result sensitivity(Sensitivity plan) {
    Resume resume = plan.question().resume();
    if (resume != null && resume.record() == null) {
      throw new WqlException(
          ErrorCode.SYNTAX,
          resume.place(),
          "SENSITIVITY is about one case. Name it with RESUME RECORD.");
    }
    ScenarioRunner runner = runner(plan.question(), List.of());
    Selection.Column result = new Selection.Column("result", plan.result(), SourcePosition.NONE);
    return runner.sensitivity(
        plan,
        solver(runner, new Selection(List.of(result), Selection.Rows.TOTAL, List.of(), null)));
  }

  private ScenarioRunner runner(Question question, List<Estimate.NamedScenario> compared) {
    Request request = RequestResolver.resolve(execution, question, warnings::add);
    return new ScenarioRunner(Scenario.of(request), compared, warnings);
  }

  private SingleCaseSolver solver(ScenarioRunner runner, Selection selection) {
    SortedSet<String> costs = runner.costs();
    RowOrdering.check(selection.order(), costs);
    ColumnDemand columns = new ColumnDemand(selection.expressions(), selection.rows(), costs);
    InputWarnings.unknownCosts(
        columns, runner.scenarios().get(0).request().workflow(), warnings::add);
    for (Scenario scenario : runner.scenarios()) {
      InputWarnings.ownValues(scenario, columns.asked(), warnings::add);
      InputWarnings.noTimes(scenario, columns, warnings::add);
      InputWarnings.spreadOfMeans(scenario, columns, warnings::add);
      ImportWarnings.repeat(scenario, columns.asked(), warnings::add);
    }
    return new SingleCaseSolver(selection.rows(), columns);
  }
}

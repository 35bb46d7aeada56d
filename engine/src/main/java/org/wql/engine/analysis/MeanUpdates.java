package org.wql.engine.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Options;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.exact.ExactSolver;
import org.wql.engine.exact.MeanSensitivity;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Expression;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Solution;

/** SENSITIVITY of exact means without solving again, for the inputs where that gives the same. */
public final class MeanUpdates {
  private final ScenarioRows baseline;
  private final MethodOutcome outcome;
  private final ColumnDemand columns;
  private final Workflow workflow;
  private final MeanSensitivity means;

  private MeanUpdates(ScenarioRows baseline, ColumnDemand columns, MeanSensitivity means) {
    this.baseline = baseline;
    this.columns = columns;
    this.means = means;
    outcome = baseline.answer().get();
    workflow = baseline.scenario().request().workflow();
  }

  /** Null unless the columns are means from the start, and were found exactly. */
  public static @Nullable MeanUpdates of(
      ScenarioRows baseline, ColumnDemand columns, Options options) {
    Request request = baseline.scenario().request();
    Demand demand = columns.demand();
    if (baseline.answer().get().solution().method() != Options.Method.EXACT
        || !demand.spread().isEmpty()
        || columns.leaves().contains(Expression.Field.REACH)
        || request.question().resume() != null
        || !(baseline.scenario().model() instanceof Problem problem)) {
      return null;
    }
    Execution execution = request.execution();
    BlockNet net = NetCache.compile(problem, demand.measures(), false, execution);
    return new MeanUpdates(
        baseline,
        columns,
        ExactSolver.sensitivity(
            net, demand, options.precision(), execution.limits(), execution.watchdog()));
  }

  /** The row with an input moved by a share of itself; null where that needs a new solution. */
  public @Nullable ScenarioRows moved(ScenarioInput input, double share) {
    Measure measure = input.measure();
    Solution solution = measure == null ? probability(input, share) : amount(input, measure, share);
    if (solution == null) {
      return null;
    }
    MethodOutcome moved =
        new MethodOutcome(
            solution, outcome.reason(), outcome.reach(), outcome.coverage(), outcome.steered());
    return new ScenarioRows(
        List.of(AggregateRows.total(moved, columns, moved::reach)).iterator(),
        () -> moved,
        baseline.scenario());
  }

  private @Nullable Solution probability(ScenarioInput input, double share) {
    Transition way = (Transition) input.element();
    double from = input.mean();
    return Boolean.TRUE.equals(workflow.state(way.source()).attributes().get(Inputs.INDEPENDENT))
        ? null
        : means.withProbability(way.uri(), from, from + share * Math.min(from, 1 - from));
  }

  private @Nullable Solution amount(ScenarioInput input, Measure measure, double share) {
    List<Measure> measures = columns.demand().measures();
    if (measures.size() > 1 && !workflow.load().resources().isEmpty()) {
      // Pay follows the time, and is part of the cost.
      return null;
    }
    // The copies of a state that was mined from a log have values of their own, which all scale.
    Double mean = workflow.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS ? null : input.mean();
    return means.withAmount(
        input.element().uri(), measures.indexOf(measure), mean, Math.max(0, 1 + share));
  }
}

package org.wql.engine.query.discover;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.wql.engine.analysis.MethodSelection;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.Options;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.discovery.CaseSimulator;
import org.wql.engine.discovery.TimeSummary;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/** Runs a workflow that is being discovered as an estimate would. */
final class ModelSimulator implements CaseSimulator {
  /** Enough to know the median and the 90th percentile of a skewed law to a few percent. */
  private static final int RUNS = 8000;

  private final Execution execution;
  private final Options options;

  ModelSimulator(Execution execution, long seed) {
    this.execution = execution;
    options = Options.DEFAULTS.with(Map.of("method", "simulation", "samples", RUNS, "seed", seed));
  }

  @Override
  public TimeSummary alone(Workflow workflow) {
    List<Statistic> ranks =
        TimeSummary.RANKS.stream()
            .<Statistic>map(rank -> new Statistic.Quantile(Measure.TIME, rank))
            .toList();
    Request request =
        Request.of(
            execution, Question.unsteered(Ref.name(workflow.label())), workflow, warning -> {});
    Solution solution =
        new MethodSelection(execution, options)
            .solve(
                Scenario.of(request).model(),
                new Demand(List.of(Measure.TIME), true, ranks, false, false))
            .solution();
    return new TimeSummary(
        solution.totals().get(0).value(),
        ranks.stream().map(rank -> requireNonNull(solution.spread().get(rank)).value()).toList());
  }

  @Override
  public TimeSummary underLoad(Workflow workflow, int cases, Instant start) {
    return alone(workflow);
  }
}

package org.wql.engine.query.discover;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.DoubleArrayList;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.wql.engine.analysis.DiagramModel;
import org.wql.engine.analysis.MethodSelection;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.Options;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.discovery.CaseSimulator;
import org.wql.engine.discovery.TimeSummary;
import org.wql.engine.events.FinishedCase;
import org.wql.engine.events.LoadSimulation;
import org.wql.engine.events.QueueingModel;
import org.wql.engine.load.LoadScenario;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Horizon;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/** Runs a workflow that is being discovered as an estimate would. */
final class ModelSimulator implements CaseSimulator {

  private final Execution execution;
  private long seed;

  ModelSimulator(Execution execution, long seed) {
    this.execution = execution;
    this.seed = seed;
  }

  @Override
  public TimeSummary alone(Workflow workflow, int runs) {
    List<Statistic> ranks =
        TimeSummary.RANKS.stream()
            .<Statistic>map(rank -> new Statistic.Quantile(Measure.TIME, rank))
            .toList();
    Options options =
        Options.DEFAULTS.with(Map.of("method", "simulation", "samples", runs, "seed", seed++));
    Solution solution =
        new MethodSelection(execution, options)
            .solve(
                scenario(workflow).model(),
                new Demand(List.of(Measure.TIME), true, ranks, false, false))
            .solution();
    return new TimeSummary(
        solution.totals().get(0).value(),
        ranks.stream().map(rank -> requireNonNull(solution.spread().get(rank)).value()).toList());
  }

  @Override
  public TimeSummary underLoad(Workflow workflow, int runs, int cases, Instant start) {
    Horizon horizon = Horizon.ofCases(cases, start);
    QueueingModel model =
        LoadScenario.of(workflow, execution, warning -> {})
            .queueingModel(horizon, List.of(), /* everyVisit= */ false, LoadScenario.MOST_CASES);
    DoubleArrayList seconds = new DoubleArrayList();
    Consumer<FinishedCase> keep =
        finished -> {
          if (finished.succeeded()) {
            seconds.add(finished.end() - finished.arrival());
          }
        };
    for (int started = 0; started < runs; started += cases) {
      LoadSimulation run =
          LoadScenario.start(model, horizon, seed++, 0, execution.watchdog(), keep);
      run.drain();
      run.releaseMemory();
    }
    // If no case succeeded, the run of one alone names the cause.
    return seconds.isEmpty() ? alone(workflow, runs) : TimeSummary.of(seconds.toArray());
  }

  private Scenario scenario(Workflow workflow) {
    Workflow marked =
        workflow.hasGateways() ? DiagramModel.withIndependentFlows(workflow) : workflow;
    return Scenario.of(
        Request.of(
            execution, Question.unsteered(Ref.name(workflow.label())), marked, warning -> {}));
  }
}

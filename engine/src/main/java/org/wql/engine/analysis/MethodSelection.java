package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.base.Declined;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.catalog.Execution;
import org.wql.engine.exact.ExactSolver;
import org.wql.engine.model.Measure;
import org.wql.engine.paths.PathSearch;
import org.wql.engine.paths.PathSums;
import org.wql.engine.resume.ResidualModels;
import org.wql.engine.simulation.SampledModel;
import org.wql.engine.simulation.Simulator;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/** Picks the method that answers a model, and runs it. */
public final class MethodSelection {
  /** Under {@code auto}, a bound this many times wider than was asked makes way for simulation. */
  private static final double USELESS_BOUND = 20;

  private final Execution execution;
  private final Options options;

  public MethodSelection(Execution execution, Options options) {
    this.execution = execution;
    this.options = options;
  }

  public MethodOutcome solve(RunnableModel model, Demand demand) {
    Options.Method method = options.method();
    if (model instanceof CaseMixture mixture
        && (method == Options.Method.AUTO || method == Options.Method.EXACT)
        && mixture.isSumFor(demand)) {
      return mixture.sum(part -> solve(part, demand));
    }
    if (model instanceof SampledModel simulated) {
      if (method == Options.Method.PATHS || method == Options.Method.EXACT) {
        throw declined(method, simulated.whyOnlySimulated());
      }
      Solution solution =
          Simulator.solve(simulated, demand, options, execution.watchdog(), threads());
      boolean given = model.givenReached();
      return new MethodOutcome(
          solution,
          simulated.whyOnlySimulated(),
          given ? solution.success() : null,
          given ? 1 : solution.success().value(),
          List.of());
    }
    if (method == Options.Method.PATHS) {
      RunningSearch search = search(model, demand.measures());
      Solution solution =
          PathSums.of(search.net(), demand, search.paths(), search.divisor(), execution.watchdog());
      return new MethodOutcome(
          solution,
          "The options ask for it.",
          search.reach(),
          search.coverage(),
          search.net().steeredStates());
    }
    BlockNet net = NetCache.compile((Problem) model, demand.measures(), false, execution);
    return solve(net, demand, method);
  }

  private MethodOutcome solve(BlockNet net, Demand demand, Options.Method method) {
    String reason = "The options ask for it.";
    if (method != Options.Method.SIMULATION) {
      try {
        Solution solution =
            method == Options.Method.EXACT
                ? ExactSolver.solve(
                    net, demand, options.precision(), execution.limits(), execution.watchdog())
                : ExactSolver.solveIfQuicker(
                    net,
                    demand,
                    options.precision(),
                    execution.limits(),
                    execution.watchdog(),
                    profile -> Simulator.estimatedNanos(profile, demand, options));
        if (method == Options.Method.AUTO && isVague(solution, demand)) {
          throw new Declined("A grid leaves too wide a bound on the distribution of this model.");
        }
        return answer(
            net.problem(),
            solution,
            method == Options.Method.EXACT
                ? reason
                : "The model is a finite chain, so no run needs to be listed or sampled.",
            net.steeredStates());
      } catch (Declined e) {
        if (method == Options.Method.EXACT) {
          throw declined(method, e.detail());
        }
        reason = e.detail();
      }
    }
    return answer(
        net.problem(),
        Simulator.solve(net, demand, options, execution.watchdog(), threads()),
        reason,
        net.steeredStates());
  }

  /** The figures from each start, in one exact solution. Those it cannot give are left out. */
  Map<String, MethodOutcome> fromEach(ResidualModels cases, Demand demand) {
    Map<String, MethodOutcome> answers = new HashMap<>();
    try {
      BlockNet net = new BlockNet(cases.problem(), demand.measures(), false, execution.limits());
      // The draw of a case passes over those that cannot finish, which steers no case.
      List<String> steered = new ArrayList<>(net.steeredStates());
      steered.remove(net.describe(net.top().entry().element()));
      ExactSolver.fromEach(
              cases.starts(),
              net,
              demand,
              options.precision(),
              execution.limits(),
              execution.watchdog())
          .forEach(
              (start, solution) -> {
                if (!isVague(solution, demand)
                    && solution.totals().stream()
                        .allMatch(total -> Double.isFinite(total.value()))) {
                  answers.put(
                      start,
                      answer(
                          cases.problem(),
                          solution,
                          "One solution of the model serves all cases.",
                          steered));
                }
              });
    } catch (WqlException e) {
      if (e.code() != ErrorCode.CANNOT_FINISH && !(e instanceof Declined)) {
        throw e;
      }
    }
    return answers;
  }

  private boolean isVague(Solution solution, Demand demand) {
    double tolerated = USELESS_BOUND * Math.max(options.precision(), Options.DEFAULTS.precision());
    Figure time = solution.totals().get(0);
    return (demand.wantsTime() && time.error() > tolerated * time.value())
        || solution.spread().entrySet().stream()
            .anyMatch(
                each -> {
                  Figure figure = each.getValue();
                  double size =
                      each.getKey() instanceof Statistic.ThresholdProbability
                          ? 1
                          : Math.max(Math.abs(figure.value()), 1e-6 * time.value());
                  return !(each.getKey() instanceof Statistic.StandardDeviation)
                      && Double.isFinite(figure.error())
                      && figure.error() > tolerated * size;
                });
  }

  private static MethodOutcome answer(
      RunnableModel model, Solution solution, String reason, List<String> steered) {
    return new MethodOutcome(
        solution,
        reason,
        steered.isEmpty() ? solution.success() : null,
        model.givenReached() ? 1 : solution.success().value(),
        steered);
  }

  /** The probability that a run of the model succeeds, by whichever method can tell. */
  public MethodOutcome success(RunnableModel model) {
    return new MethodSelection(
            execution,
            options.method() == Options.Method.PATHS
                ? options.with(Map.of("method", "auto"))
                : options)
        .solve(model, Demand.SUCCESS);
  }

  /** As {@link #success}, but 0 where no run succeeds. */
  public Figure reach(RunnableModel model) {
    try {
      return success(model).solution().success();
    } catch (WqlException e) {
      if (e.code() != ErrorCode.CANNOT_FINISH) {
        throw e;
      }
      return Figure.exact(0);
    }
  }

  RunningSearch search(RunnableModel model, List<Measure> measures) {
    if (model instanceof SampledModel simulated) {
      throw new Declined(
          "The paths of this workflow cannot be listed. "
              + simulated.whyOnlySimulated()
              + " Ask for totals, or for a row per state.");
    }
    BlockNet net = NetCache.compile((Problem) model, measures, true, execution);
    Figure reach =
        model.givenReached()
            ? solve(net, new Demand(measures, false, List.of(), false, false), Options.Method.AUTO)
                .solution()
                .success()
            : null;
    return new RunningSearch(
        net,
        new PathSearch(
            net,
            options,
            reach == null ? 1 : reach.value(),
            execution.limits(),
            execution.watchdog()),
        reach);
  }

  private static Declined declined(Options.Method method, String reason) {
    return new Declined(
        "The method "
            + method.label()
            + " does not apply. "
            + reason
            + " Leave the method out to have it simulated.");
  }

  private static int threads() {
    return Runtime.getRuntime().availableProcessors();
  }
}

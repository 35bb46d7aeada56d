package org.wql.engine.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.RunProfile;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/**
 * Sequential sampling (Law, Simulation Modeling and Analysis, chapter 9): runs a model in rounds,
 * each sized by the intervals so far, until they are as narrow as was asked. Half the error takes
 * four times the runs. The rounds never depend on the clock or the number of threads.
 */
public final class Simulator {
  public static final double CONFIDENCE = 0.99;

  /** Fewer runs would miss rare branches too often, and their intervals with them. */
  private static final long LEAST_RUNS = 20_000;

  /** In steps; some seconds. A precision that the query names gets ten times as much. */
  private static final long WORK = 300_000_000;

  private static final long MOST_KEPT_VALUES = 8_000_000;
  private static final long STEPS_FOR_A_THREAD = 100_000;
  private static final int BYTES_PER_VALUE = 24;
  private static final int BATCHES = 32;
  private static final double NANOS_PER_STEP = 4;
  private static final double NANOS_PER_DRAW = 25;
  private static final int FIRST_RUNS = 16;

  private final RunnableModel model;
  private final Demand demand;
  private final Options options;
  private final Watchdog watchdog;
  private final ElementIndex stored;
  private final SampleSums sample;
  private final ReplicationRunner runner;
  private final Supplier<WqlException> cannotFinish;
  private long charged;

  private Simulator(
      RunnableModel model,
      Demand demand,
      Options options,
      Watchdog watchdog,
      int threads,
      Function<UniformRandomProvider, Sampler> samplers,
      Supplier<WqlException> cannotFinish) {
    this.model = model;
    this.demand = demand;
    this.options = options;
    this.watchdog = watchdog;
    this.cannotFinish = cannotFinish;
    stored = ElementIndex.of(model.unfolding().stored());
    int elements = demand.elements() ? stored.size() : 0;
    charge(16L * elements * (demand.measures().size() + 2) * (BATCHES + 1));
    sample = new SampleSums(demand, elements);
    runner = new ReplicationRunner(samplers, demand, elements, options.seed(), threads, watchdog);
  }

  public static Solution solve(
      BlockNet net, Demand demand, Options options, Watchdog watchdog, int threads) {
    return new Simulator(
            net.problem(),
            demand,
            options,
            watchdog,
            threads,
            random -> new BlockNetSampler(net, demand.elements(), random),
            net::cannotFinish)
        .run();
  }

  public static Solution solve(
      SampledModel model, Demand demand, Options options, Watchdog watchdog, int threads) {
    return new Simulator(
            model,
            demand,
            options,
            watchdog,
            threads,
            random -> model.sampler(demand.measures(), random),
            model::cannotFinish)
        .run();
  }

  /**
   * About how long a simulation would take, in nanoseconds of one core. A percentile's interval is
   * taken to be twice as wide as the mean's.
   */
  public static double estimatedNanos(RunProfile profile, Demand demand, Options options) {
    double deviation =
        profile.variation().stream()
            .skip(demand.wantsTime() ? 0 : 1)
            .mapToDouble(each -> each)
            .max()
            .orElse(0);
    for (Statistic statistic : demand.spread()) {
      deviation =
          Math.max(
              deviation,
              statistic instanceof Statistic.Quantile
                  ? 2 * profile.variation().get(demand.measureOf(statistic))
                  : statistic instanceof Statistic.StandardDeviation ? 1 : 0.5);
    }
    Long fixed = options.samples();
    double runs =
        fixed != null
            ? (double) fixed
            : Math.min(
                Math.max(
                    (double) LEAST_RUNS,
                    Math.pow(ConfidenceIntervals.Z * deviation / options.precision(), 2)),
                (double) mostSteps(demand, options) / profile.steps());
    return runs
        * (NANOS_PER_DRAW * profile.draws()
            + NANOS_PER_STEP * profile.steps() * (demand.elements() ? 8 : 1));
  }

  private static long mostSteps(Demand demand, Options options) {
    return options.isSet("precision") ? 10 * WORK : WORK / (demand.elements() ? 4 : 1);
  }

  private Solution run() {
    Long fixed = options.samples();
    try {
      return fixed == null ? untilPrecise() : exactly(fixed);
    } finally {
      watchdog.charge(-charged);
    }
  }

  private Solution exactly(long runs) {
    round(Math.min(runs, FIRST_RUNS));
    round(runs - sample.runs);
    return solution(List.of());
  }

  private Solution untilPrecise() {
    long work = mostSteps(demand, options);
    round(FIRST_RUNS);
    while (true) {
      double shortfall =
          sample.successes < FIRST_RUNS ? Double.POSITIVE_INFINITY : shortfall(solution(List.of()));
      if (shortfall <= 1 && sample.runs >= LEAST_RUNS) {
        return solution(List.of());
      }
      double runs = (double) sample.runs;
      double affordable = runs * ((double) work / (double) sample.steps - 1);
      if (!demand.spread().isEmpty() && sample.successes > 0) {
        affordable =
            Math.min(
                affordable, runs * ((double) MOST_KEPT_VALUES / (double) sample.successes - 1));
      }
      if (affordable < runs / 20 || (sample.successes == 0 && sample.steps > work / 10)) {
        return solution(
            shortfall <= 1
                ? List.of()
                : List.of(
                    "The simulation reached its limit on work after %d runs, short of the precision of %s. The intervals say how far off it can be; the option samples sets the number of runs."
                        .formatted(sample.runs, WqlText.number(options.precision()))));
      }
      double wanted =
          Math.max((double) (LEAST_RUNS - sample.runs), runs * (1.1 * shortfall * shortfall - 1));
      round(
          Math.max(
              1, (long) Math.min(Math.min(affordable, 40 * runs), Math.max(wanted, runs / 10))));
    }
  }

  private void round(long runs) {
    if (runs > 0) {
      double succeeding =
          sample.runs < LEAST_RUNS ? 1 : (double) sample.successes / (double) sample.runs;
      charge(Math.round(BYTES_PER_VALUE * sample.values.size() * succeeding * (double) runs));
      boolean together =
          (double) runs * (double) sample.steps > (double) (STEPS_FOR_A_THREAD * sample.runs);
      runner.run(runs, (int) Math.min(BATCHES, runs), together).forEach(sample::add);
    }
  }

  private void charge(long bytes) {
    watchdog.charge(bytes);
    charged += bytes;
  }

  private Solution solution(List<String> warnings) {
    if (sample.successes == 0) {
      WqlException cause = cannotFinish.get();
      throw new WqlException(
          cause.code(),
          cause.detail() + " This is judged from " + sample.runs + " simulated runs.");
    }
    return new ConfidenceIntervals(sample, demand, stored, model.givenReached()).solution(warnings);
  }

  /** How many times the widest interval exceeds what is wanted. */
  private double shortfall(Solution solution) {
    double worst = 0;
    for (int measure = demand.wantsTime() ? 0 : 1; measure < demand.measures().size(); measure++) {
      int column = measure;
      worst =
          Math.max(
              worst,
              relative(
                  demand.elements()
                      ? solution.elements().stream().map(row -> row.amounts().get(column)).toList()
                      : List.of(solution.totals().get(measure))));
    }
    worst =
        Math.max(
            worst, relative(solution.elements().stream().map(ElementFigures::visits).toList()));
    for (Map.Entry<Statistic, Figure> each : solution.spread().entrySet()) {
      worst =
          Math.max(
              worst,
              each.getKey() instanceof Statistic.ThresholdProbability
                  ? each.getValue().error()
                  : relative(List.of(each.getValue())));
    }
    return Math.max(worst, solution.success().error()) / options.precision();
  }

  /** A column's widest interval, against its largest value. */
  private static double relative(List<Figure> column) {
    double error = column.stream().mapToDouble(Figure::error).max().orElse(0);
    return error == 0
        ? 0
        : error / column.stream().mapToDouble(figure -> Math.abs(figure.value())).max().orElse(0);
  }
}

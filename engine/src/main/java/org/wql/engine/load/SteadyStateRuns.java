package org.wql.engine.load;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.events.ResourcePool;
import org.wql.engine.plan.Expression;

/**
 * Estimates the long run by replication and deletion (Law, Simulation Modeling and Analysis,
 * 9.5.2). While the backlog still grows, or cases last as long as the run, all that was seen counts
 * as warm-up, and the run doubles. After that it grows until it is precise enough, and the same
 * tests go on. Every stretch is a whole number of days or weeks where shifts or rates repeat so.
 */
final class SteadyStateRuns {
  private static final int CASES_PER_UNIT = 128;
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  /** Standard errors by which a rise has to exceed 0; chance does that once in a hundred. */
  private static final double SIGNIFICANT = 2.5;

  /**
   * A queue near 100% load grows as the root of time, by 1.41 in a doubling; an overloaded one by
   * 2.
   */
  private static final double LINEAR_GROWTH = 1.7;

  private static final int DOUBLINGS_OF_GROWTH = 3;
  private static final int LONG_QUEUE = 1000;

  /** Runs that scatter more than this are not yet long beside the time that a queue remembers. */
  private static final double SCATTER_OF_OCCUPANCY = 0.1;

  private static final double SCATTER_OF_QUEUES = 0.25;

  /** The integrals of cases in progress and of all queues, by scenario and replication. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Mark(long units, double[][] cases, double[][] queues) {}

  private final Experiment experiment;
  private final StoppingRule rule;
  private final double precision;
  private final double unit;
  private final List<Mark> marks = new ArrayList<>();
  private long warmUp;
  private long now;

  SteadyStateRuns(Experiment experiment, StoppingRule rule) {
    this.experiment = experiment;
    this.rule = rule;
    precision = PrecisionRule.of(experiment.options);
    List<LoadScenario> scenarios = experiment.scenarios;
    double period =
        experiment.wanted.isHourly()
            ? LocalClock.WEEK
            : scenarios.stream().mapToDouble(LoadScenario::period).max().orElseThrow();
    double least =
        CASES_PER_UNIT
            / scenarios.stream().mapToDouble(LoadScenario::casesPerSecond).max().orElseThrow();
    unit = period == 0 ? least : Math.ceil(least / period) * period;
  }

  List<LoadSample> run() {
    experiment.forEach(
        (replication, number) -> replication.begin(experiment.options.seed(), number));
    advance(1);
    advance(2);
    long length = restart();
    while (true) {
      advance((now + warmUp + length) / 2);
      advance(warmUp + length);
      List<LoadSample> samples = experiment.samples(warmUp * unit);
      if (rule.isMoot(samples)) {
        return samples;
      }
      // The limit on work counts the warm-up too.
      double affordable = experiment.affordable(samples, 0) - (double) warmUp / (double) length;
      boolean settled =
          IntStream.range(0, samples.size()).filter(scenario -> !isSettled(scenario)).count() == 0;
      for (int scenario = 0; scenario < samples.size(); scenario++) {
        requireBoundedBacklog(scenario, affordable <= (settled ? 1.1 : 2));
      }
      double growth = settled ? Math.max(rule.growth(samples, affordable), shortness(samples)) : 2;
      if (!settled && affordable > 2) {
        length = restart();
      } else if (settled && growth > 1 && affordable > 1.1) {
        length =
            Math.max(length + 2, (long) Math.ceil(length * Experiment.step(growth, affordable)));
      } else {
        if (!settled || shortness(samples) > 1) {
          samples
              .get(0)
              .scenario()
              .scenario()
              .request()
              .warnings()
              .accept(
                  "The simulation stopped before it had settled, so the long run may lie above these figures and their intervals.");
        }
        return samples;
      }
    }
  }

  /** Returns the length of the next observation. */
  private long restart() {
    warmUp = now;
    experiment.replications.forEach(scenario -> scenario.forEach(Replication::forget));
    return warmUp;
  }

  /**
   * Each replication is a different part of a unit ahead, or those of a fixed cycle would agree.
   */
  private void advance(long units) {
    now = units;
    try {
      experiment.forEach(
          (replication, number) ->
              replication.runUntil((units + (number * GOLDEN_RATIO) % 1) * unit));
    } catch (WqlException e) {
      // Past the limit on cases or memory, a backlog that was growing is the likelier cause.
      for (int scenario = 0;
          e.code() == ErrorCode.LIMIT && scenario < experiment.scenarios.size();
          scenario++) {
        if (isMostlyQueued(scenario)) {
          throwOverload(scenario);
        }
      }
      throw e;
    }
    marks.add(
        new Mark(
            units,
            integrals(each -> each.simulation().caseSeconds()),
            integrals(Replication::queueSeconds)));
  }

  private double[][] integrals(ToDoubleFunction<Replication> integral) {
    return experiment.replications.stream()
        .map(scenario -> scenario.stream().mapToDouble(integral).toArray())
        .toArray(double[][]::new);
  }

  private Mark nearest(double units) {
    return Collections.min(
        marks, Comparator.comparingDouble(mark -> Math.abs(mark.units() - units)));
  }

  private SampledValue mean(Function<Mark, double[]> integral, Mark from, Mark until) {
    return SampledValue.mean(
        i ->
            (integral.apply(until)[i] - integral.apply(from)[i])
                / ((until.units() - from.units()) * unit));
  }

  private boolean isSettled(int scenario) {
    List<Replication> replications = experiment.replications.get(scenario);
    boolean stragglers = replications.stream().filter(Replication::hasStraggler).count() > 0;
    double longest =
        replications.stream().mapToDouble(Replication::longestCase).max().orElseThrow();
    return !stragglers
        && longest / unit - warmUp <= precision * (now - warmUp)
        && !rises(mark -> mark.cases()[scenario])
        && !rises(mark -> mark.queues()[scenario]);
  }

  /** Whether the later half of the observation lies above the earlier, by more than chance. */
  private boolean rises(Function<Mark, double[]> integral) {
    Mark middle = nearest((warmUp + now) / 2.0);
    SampledValue late = mean(integral, middle, nearest((double) now));
    SampledValue rise = late.minus(mean(integral, nearest((double) warmUp), middle));
    return rise.value()
        > Math.max(SIGNIFICANT * rise.standardError(), precision / 2 * late.value());
  }

  /** By which factor the runs are too short for any answer. */
  private double shortness(List<LoadSample> samples) {
    double worst = 0;
    for (LoadSample sample : samples) {
      SampledValue occupancy = sample.value(Expression.LoadField.OCCUPANCY, LoadSample.Key.TOTAL);
      SampledValue queues = sample.queues();
      worst = Math.max(worst, (double) rule.fewestCases() / (double) Math.max(1, sample.cases()));
      if (occupancy != null && queues != null && occupancy.value() > 0) {
        worst =
            Math.max(
                worst, Math.pow(occupancy.error() / (SCATTER_OF_OCCUPANCY * occupancy.value()), 2));
        worst =
            Math.max(
                worst,
                Math.pow(
                    queues.error()
                        / Math.max(SCATTER_OF_QUEUES * queues.value(), 0.01 * occupancy.value()),
                    2));
      }
    }
    return worst;
  }

  /**
   * Ends in OVERLOAD if the queues have grown in step with time, and have become longer than any
   * timer explains.
   *
   * @param last whether the work is spent, so that any steady growth has to do
   */
  private void requireBoundedBacklog(int scenario, boolean last) {
    Function<Mark, double[]> queues = mark -> mark.queues()[scenario];
    Mark until = nearest((double) now);
    double later = 0;
    double latest = 0;
    for (int doubling = 0; doubling <= DOUBLINGS_OF_GROWTH; doubling++) {
      Mark from = nearest(until.units() / 2.0);
      if (from.units() == until.units()) {
        return;
      }
      double level = mean(queues, from, until).value();
      if (doubling > 0 && later <= (last ? 1.25 : LINEAR_GROWTH) * level) {
        return;
      }
      latest = doubling == 0 ? level : latest;
      later = level;
      until = from;
    }
    LoadScenario model = experiment.scenarios.get(scenario);
    if (last
        || (latest > LONG_QUEUE && latest / model.casesPerSecond() > 10 * model.longestTime())) {
      throwOverload(scenario);
    }
  }

  private boolean isMostlyQueued(int scenario) {
    LoadScenario model = experiment.scenarios.get(scenario);
    return experiment.replications.get(scenario).stream()
        .map(Replication::simulation)
        .anyMatch(
            run -> {
              double queued = run.pools().stream().mapToDouble(ResourcePool::queueLength).sum();
              return queued > Math.max(LONG_QUEUE, run.inProgress() / 2.0)
                  && run.now() > model.period() + 10 * model.longestTime();
            });
  }

  private void throwOverload(int scenario) {
    Map<String, Double> queues = new TreeMap<>();
    for (Replication replication : experiment.replications.get(scenario)) {
      replication
          .simulation()
          .pools()
          .forEach(pool -> queues.merge(pool.name(), (double) pool.queueLength(), Double::sum));
    }
    LoadScenario model = experiment.scenarios.get(scenario);
    Experiment.inScenario(
        model,
        () -> {
          throw model
              .offeredLoad()
              .backlog(Collections.max(queues.entrySet(), Map.Entry.comparingByValue()).getKey());
        });
  }
}

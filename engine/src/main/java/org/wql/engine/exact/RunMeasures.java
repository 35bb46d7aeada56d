package org.wql.engine.exact;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.numbers.Distribution;

/**
 * Makes and combines {@link RunMeasure}s, which form a semiring (Eisner, 2002): {@link #either} is
 * its sum and {@link #both} its product. They carry what one query needs, and no more.
 */
final class RunMeasures {
  private final BlockNet net;
  private final int measures;
  private final @Nullable ElementAccumulator tally;
  private final @Nullable PointMassAlgebra costs;
  private final int trackedCost;
  private final RunMeasure one;
  private final Map<BlockStep, RunMeasure> visits = new HashMap<>();
  private final Map<BlockStep, RowSums> perSecond = new HashMap<>();

  private RunMeasures(
      BlockNet net,
      int measures,
      @Nullable ElementAccumulator tally,
      @Nullable PointMassAlgebra costs,
      int trackedCost) {
    this.net = net;
    this.measures = measures;
    this.tally = tally;
    this.costs = costs;
    this.trackedCost = trackedCost;
    one =
        new RunMeasure(
            1,
            new double[measures],
            new double[measures],
            RowSums.NONE,
            costs == null ? null : costs.of(Distribution.ZERO));
  }

  static RunMeasures bare(BlockNet net) {
    return new RunMeasures(net, 1, null, null, 0);
  }

  /** With the moments of every measure, and with rows if there is a tally. */
  static RunMeasures moments(BlockNet net, @Nullable ElementAccumulator tally) {
    return new RunMeasures(net, net.amounts().measures().size(), tally, null, 0);
  }

  static RunMeasures distributionOf(BlockNet net, int cost, PointMassAlgebra algebra) {
    return new RunMeasures(net, 1, null, algebra, cost);
  }

  RunMeasure one() {
    return one;
  }

  /** What starting a step is charged: its visit and its costs, but not yet its time. */
  RunMeasure starting(BlockStep step) {
    return step.isVisit() ? visits.computeIfAbsent(step, this::visit) : one;
  }

  private RunMeasure visit(BlockStep step) {
    double[] mean = new double[measures];
    double[] variance = new double[measures];
    for (int measure = 1; measure < measures; measure++) {
      Distribution cost = net.amounts().inTotal(step.element(), measure);
      mean[measure] = cost.mean();
      variance[measure] = cost.variance();
    }
    RowSums.Accumulator rows = new RowSums.Accumulator(measures);
    if (tally != null) {
      tally.visits(step.element(), 1, rows);
      if (tally.stored(step.element()) != ElementIndex.NONE) {
        rows.hit(tally.stored(step.element()), 1);
      }
    }
    return new RunMeasure(
        1,
        mean,
        variance,
        rows.build(),
        costs == null ? null : costs.of(net.amounts().inTotal(step.element(), trackedCost)));
  }

  /** The weight with time spent in a step added to its rows. */
  RunMeasure spending(RunMeasure weight, BlockStep step, double seconds) {
    ElementAccumulator rows = tally;
    if (rows == null || seconds == 0) {
      return weight;
    }
    RowSums second =
        perSecond.computeIfAbsent(
            step,
            key -> {
              RowSums.Accumulator builder = new RowSums.Accumulator(measures);
              rows.time(step, 1, builder);
              return builder.build();
            });
    return new RunMeasure(
        weight.probability(),
        weight.mean(),
        weight.variance(),
        weight.rows().and(second, seconds),
        weight.cost());
  }

  /** Two independent sets of runs, both of which happen. */
  RunMeasure both(RunMeasure first, RunMeasure second) {
    return new RunMeasure(
        first.probability() * second.probability(),
        sum(first.mean(), second.mean()),
        sum(first.variance(), second.variance()),
        first.rows().and(second.rows(), 1),
        costs == null ? null : costs.sequence(costOf(first), costOf(second)));
  }

  private static double[] sum(double[] first, double[] second) {
    double[] sum = first;
    for (int measure = 0; measure < first.length; measure++) {
      if (second[measure] != 0) {
        sum = sum == first ? first.clone() : sum;
        sum[measure] += second[measure];
      }
    }
    return sum;
  }

  /** The union of two sets of runs that exclude each other. */
  RunMeasure either(RunMeasure first, RunMeasure second) {
    double probability = first.probability() + second.probability();
    if (probability == 0) {
      return first;
    }
    double share = first.probability() / probability;
    double otherShare = second.probability() / probability;
    double[] mean = new double[measures];
    double[] variance = new double[measures];
    for (int measure = 0; measure < measures; measure++) {
      double gap = second.mean()[measure] - first.mean()[measure];
      mean[measure] =
          gap == 0
              ? first.mean()[measure]
              : share * first.mean()[measure] + otherShare * second.mean()[measure];
      variance[measure] =
          share * first.variance()[measure]
              + otherShare * second.variance()[measure]
              + share * otherShare * gap * gap;
    }
    return new RunMeasure(
        probability,
        mean,
        variance,
        first.rows().or(share, second.rows(), otherShare),
        costs == null
            ? null
            : costs.either(
                costs.scaled(costOf(first), share), costs.scaled(costOf(second), otherShare)));
  }

  /** Adds a set of runs to those with the same key. */
  <K> void collect(Map<K, RunMeasure> sets, K key, RunMeasure weight) {
    if (weight.probability() > 0) {
      sets.merge(key, weight, this::either);
    }
  }

  /** Every pair of one set from each side, under the key of the pair. */
  <K> Map<K, RunMeasure> pairs(
      Map<K, RunMeasure> first, Map<K, RunMeasure> second, BinaryOperator<K> key) {
    Map<K, RunMeasure> pairs = new LinkedHashMap<>();
    first.forEach(
        (one, left) ->
            second.forEach(
                (other, right) -> collect(pairs, key.apply(one, other), both(left, right))));
    return pairs;
  }

  private static PointMasses costOf(RunMeasure weight) {
    return Objects.requireNonNull(weight.cost());
  }
}

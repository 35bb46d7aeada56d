package org.wql.engine.exact;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Step;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.solution.StoredElements;
import org.wql.engine.solution.Tally;

/** Makes and combines weights that carry what one query needs, and no more. */
final class Weights {
  private final Net net;
  private final int measures;
  private final @Nullable Tally tally;
  private final @Nullable AtomAlgebra costs;
  private final int trackedCost;
  private final Weight one;
  private final Map<Step, Weight> visits = new HashMap<>();
  private final Map<Step, RowSums> perSecond = new HashMap<>();

  private Weights(
      Net net, int measures, @Nullable Tally tally, @Nullable AtomAlgebra costs, int trackedCost) {
    this.net = net;
    this.measures = measures;
    this.tally = tally;
    this.costs = costs;
    this.trackedCost = trackedCost;
    one =
        new Weight(
            1,
            new double[measures],
            new double[measures],
            RowSums.NONE,
            costs == null ? null : costs.of(Distribution.ZERO));
  }

  static Weights bare(Net net) {
    return new Weights(net, 1, null, null, 0);
  }

  /** With the moments of every measure, and with rows if there is a tally. */
  static Weights moments(Net net, @Nullable Tally tally) {
    return new Weights(net, net.amounts().measures().size(), tally, null, 0);
  }

  static Weights distributionOf(Net net, int cost, AtomAlgebra algebra) {
    return new Weights(net, 1, null, algebra, cost);
  }

  Weight one() {
    return one;
  }

  /** What starting a step is charged: its visit and its costs, but not yet its time. */
  Weight starting(Step step) {
    return step.isVisit() ? visits.computeIfAbsent(step, this::visit) : one;
  }

  private Weight visit(Step step) {
    double[] mean = new double[measures];
    double[] variance = new double[measures];
    for (int measure = 1; measure < measures; measure++) {
      Distribution cost = net.amounts().inTotal(step.element(), measure);
      mean[measure] = cost.mean();
      variance[measure] = cost.variance();
    }
    RowSums.Builder rows = new RowSums.Builder(measures);
    if (tally != null) {
      tally.visits(step.element(), 1, rows);
      if (tally.stored(step.element()) != StoredElements.NONE) {
        rows.hit(tally.stored(step.element()), 1);
      }
    }
    return new Weight(
        1,
        mean,
        variance,
        rows.build(),
        costs == null ? null : costs.of(net.amounts().inTotal(step.element(), trackedCost)));
  }

  /** The weight with time spent in a step added to its rows. */
  Weight spending(Weight weight, Step step, double seconds) {
    Tally rows = tally;
    if (rows == null || seconds == 0) {
      return weight;
    }
    RowSums second =
        perSecond.computeIfAbsent(
            step,
            key -> {
              RowSums.Builder builder = new RowSums.Builder(measures);
              rows.time(step, 1, builder);
              return builder.build();
            });
    return new Weight(
        weight.probability(),
        weight.mean(),
        weight.variance(),
        weight.rows().and(second, seconds),
        weight.cost());
  }

  /** Two independent sets of runs, both of which happen. */
  Weight both(Weight first, Weight second) {
    return new Weight(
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
  Weight either(Weight first, Weight second) {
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
    return new Weight(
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
  <K> void collect(Map<K, Weight> sets, K key, Weight weight) {
    if (weight.probability() > 0) {
      sets.merge(key, weight, this::either);
    }
  }

  /** Every pair of one set from each side, under the key of the pair. */
  <K> Map<K, Weight> pairs(Map<K, Weight> first, Map<K, Weight> second, BinaryOperator<K> key) {
    Map<K, Weight> pairs = new LinkedHashMap<>();
    first.forEach(
        (one, left) ->
            second.forEach(
                (other, right) -> collect(pairs, key.apply(one, other), both(left, right))));
    return pairs;
  }

  private static Atoms costOf(Weight weight) {
    return Objects.requireNonNull(weight.cost());
  }
}

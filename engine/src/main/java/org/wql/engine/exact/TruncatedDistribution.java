package org.wql.engine.exact;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.wql.engine.base.Comparison;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.solution.Statistic;

/** A distribution as far as a horizon: ascending values with their probabilities. */
final class TruncatedDistribution {
  /** A probability that falls short of a rank by rounding alone still reaches it. */
  private static final double ROUNDING = 1e-13;

  private final double[] values;
  private final double[] masses;
  private final double[] above;
  private final double slack;

  /**
   * @param unlisted the probability of values past the last
   * @param slack how far a sum of these probabilities can be off
   */
  TruncatedDistribution(double[] values, double[] masses, double unlisted, double slack) {
    this.values = values;
    this.masses = masses;
    this.slack = slack;
    above = new double[values.length + 1];
    above[values.length] = unlisted;
    for (int i = values.length - 1; i >= 0; i--) {
      above[i] = above[i + 1] + masses[i];
    }
  }

  int size() {
    return values.length;
  }

  double value(int index) {
    return values[index];
  }

  double mass(int index) {
    return masses[index];
  }

  /** The probability of the value at this position and of all later ones. */
  double from(int index) {
    return above[index];
  }

  double unlisted() {
    return above[values.length];
  }

  double slack() {
    return slack;
  }

  /** A few values that give the same answers to these statistics, each with the masses up to it. */
  TruncatedDistribution reducedTo(List<Statistic> statistics) {
    Set<Integer> kept = new TreeSet<>(List.of(values.length - 1));
    for (Statistic statistic : statistics) {
      if (statistic instanceof Statistic.Quantile percentile) {
        kept.add(reaching(percentile.rank() / 100 - slack));
        kept.add(reaching(percentile.rank() / 100 + slack));
      } else if (statistic instanceof Statistic.ThresholdProbability chance) {
        int near = Math.abs(Arrays.binarySearch(values, chance.bound()) + 1);
        IntStream.rangeClosed(near - 3, near + 1).forEach(kept::add);
      }
    }
    int[] places =
        kept.stream()
            .filter(place -> place >= 0 && place < values.length)
            .mapToInt(place -> place)
            .toArray();
    double[] merged = new double[places.length];
    for (int i = 0, to = 0; i < values.length; i++) {
      to += i > places[to] ? 1 : 0;
      merged[to] += masses[i];
    }
    return new TruncatedDistribution(
        Arrays.stream(places).mapToDouble(this::value).toArray(), merged, unlisted(), slack);
  }

  /** The probability that the value compares with a bound within the horizon as given. */
  double chance(Comparison comparison, double bound) {
    double sum = comparison.holds(1) ? unlisted() : 0;
    for (int i = 0; i < values.length; i++) {
      sum += comparison.holds(Decimals.compare(values[i], bound)) ? masses[i] : 0;
    }
    return Math.max(0, Math.min(1, sum));
  }

  /**
   * The smallest value that at least the given share does not exceed; infinite if none is listed.
   */
  double quantile(double share) {
    int place = reaching(share);
    return place < values.length ? values[place] : Double.POSITIVE_INFINITY;
  }

  private int reaching(double share) {
    double below = 0;
    for (int i = 0; i < values.length; i++) {
      below += masses[i];
      if (below >= share * (1 - ROUNDING)) {
        return i;
      }
    }
    return values.length;
  }
}

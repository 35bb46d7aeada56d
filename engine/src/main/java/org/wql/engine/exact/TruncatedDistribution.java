package org.wql.engine.exact;

import org.wql.engine.base.Comparison;
import org.wql.engine.numbers.Decimals;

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
    double below = 0;
    for (int i = 0; i < values.length; i++) {
      below += masses[i];
      if (below >= share * (1 - ROUNDING)) {
        return values[i];
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}

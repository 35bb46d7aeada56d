package org.wql.engine.resume;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How likely an explanation of a case's steps is. One that violates the model counts only where
 * every other does so at least as much.
 */
record Likelihood(int violations, double probability) {
  static final Likelihood CERTAIN = new Likelihood(0, 1);

  /** A timer that would have to run out first. */
  static final Likelihood DELAYED = new Likelihood(1, 1);

  /** A step that lasts longer than it can. */
  static final Likelihood OVERDUE = new Likelihood(2, 1);

  /** A transition that a guard or a decision rules out. */
  static final Likelihood RULED_OUT = new Likelihood(10_000, 1);

  static Likelihood of(double probability) {
    return new Likelihood(0, probability);
  }

  Likelihood times(Likelihood other) {
    return new Likelihood(
        (int) Math.min(Integer.MAX_VALUE, (long) violations + other.violations),
        probability * other.probability);
  }

  Likelihood plus(Likelihood other) {
    if (violations != other.violations) {
      return violations < other.violations ? this : other;
    }
    return new Likelihood(violations, probability + other.probability);
  }

  /** These weights, scaled so that those with the fewest violations have none, and sum to 1. */
  static <T> Map<T, Likelihood> scaled(Map<T, Likelihood> weights) {
    Likelihood sum = weights.values().stream().reduce(Likelihood::plus).orElse(CERTAIN);
    Map<T, Likelihood> scaled = new LinkedHashMap<>();
    weights.forEach(
        (key, each) ->
            scaled.put(
                key,
                new Likelihood(
                    each.violations - sum.violations, each.probability / sum.probability)));
    return scaled;
  }
}

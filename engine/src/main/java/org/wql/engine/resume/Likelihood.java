package org.wql.engine.resume;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How likely an account of a case is. One that goes against the model counts only where every other
 * does so at least as much.
 */
record Likelihood(int surprises, double probability) {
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
        (int) Math.min(Integer.MAX_VALUE, (long) surprises + other.surprises),
        probability * other.probability);
  }

  Likelihood plus(Likelihood other) {
    if (surprises != other.surprises) {
      return surprises < other.surprises ? this : other;
    }
    return new Likelihood(surprises, probability + other.probability);
  }

  /** These weights, scaled so that the least surprising ones have no surprise and sum to 1. */
  static <T> Map<T, Likelihood> scaled(Map<T, Likelihood> weights) {
    Likelihood sum = weights.values().stream().reduce(Likelihood::plus).orElse(CERTAIN);
    Map<T, Likelihood> scaled = new LinkedHashMap<>();
    weights.forEach(
        (key, each) ->
            scaled.put(
                key,
                new Likelihood(
                    each.surprises - sum.surprises, each.probability / sum.probability)));
    return scaled;
  }
}

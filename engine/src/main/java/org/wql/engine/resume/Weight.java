package org.wql.engine.resume;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How likely an account of a case is. One that goes against the model counts only where every other
 * does so at least as much.
 */
record Weight(int surprises, double probability) {
  static final Weight CERTAIN = new Weight(0, 1);

  /** A timer that would have to run out first. */
  static final Weight DELAYED = new Weight(1, 1);

  /** A step that lasts longer than it can. */
  static final Weight OVERDUE = new Weight(2, 1);

  /** A transition that a guard or a decision rules out. */
  static final Weight RULED_OUT = new Weight(10_000, 1);

  static Weight of(double probability) {
    return new Weight(0, probability);
  }

  Weight times(Weight other) {
    return new Weight(
        (int) Math.min(Integer.MAX_VALUE, (long) surprises + other.surprises),
        probability * other.probability);
  }

  Weight plus(Weight other) {
    if (surprises != other.surprises) {
      return surprises < other.surprises ? this : other;
    }
    return new Weight(surprises, probability + other.probability);
  }

  /** These weights, scaled so that the least surprising ones have no surprise and sum to 1. */
  static <T> Map<T, Weight> scaled(Map<T, Weight> weights) {
    Weight sum = weights.values().stream().reduce(Weight::plus).orElse(CERTAIN);
    Map<T, Weight> scaled = new LinkedHashMap<>();
    weights.forEach(
        (key, each) ->
            scaled.put(
                key,
                new Weight(each.surprises - sum.surprises, each.probability / sum.probability)));
    return scaled;
  }
}

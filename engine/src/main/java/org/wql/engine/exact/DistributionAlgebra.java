package org.wql.engine.exact;

import java.util.function.DoubleUnaryOperator;
import org.wql.engine.base.Declined;
import org.wql.engine.numbers.Distribution;

/** A way to hold the distribution of a sum. Its masses may add up to less than 1. */
interface DistributionAlgebra<V> {
  V of(Distribution value);

  /** From the cumulative probability of each value. */
  default V ofContinuous(DoubleUnaryOperator cumulative) {
    throw new Declined(
        "The least and the greatest time are not worked out where a continuous distribution races.");
  }

  V scaled(V value, double factor);

  /** One or the other happens. */
  V either(V first, V second);

  /** Both happen, and their values add up. */
  V sequence(V first, V second);

  /** Something else happens, or these two in sequence. */
  default V eitherOrSequence(V other, V first, V second) {
    return either(other, sequence(first, second));
  }

  /** Both happen, and the larger value counts. */
  V maximum(V first, V second);

  /**
   * A loop, taken any number of times.
   *
   * @param leaving 1 less the loop's mass, worked out without subtraction
   */
  V repeated(V loop, double leaving);

  /** Hears that so many more values are kept, or fewer if it is negative. */
  default void keep(int values) {}
}

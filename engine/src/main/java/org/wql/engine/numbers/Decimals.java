package org.wql.engine.numbers;

import java.math.BigDecimal;
import java.util.stream.DoubleStream;

/** Arithmetic on numbers as they were written, so that 1 − 0.999999999999 is 1e-12 exactly. */
public final class Decimals {
  private Decimals() {}

  /** What the given probabilities leave of 1; negative if they exceed it. */
  public static double leftOver(DoubleStream probabilities) {
    return probabilities
        .mapToObj(BigDecimal::valueOf)
        .reduce(BigDecimal.ONE, BigDecimal::subtract)
        .doubleValue();
  }

  /** The sign of the difference, or 0 if it is no more than the rounding of a long sum. */
  public static int compare(double first, double second) {
    boolean same = Math.abs(first - second) <= 1e-12 * Math.min(Math.abs(first), Math.abs(second));
    return same ? 0 : first < second ? -1 : 1;
  }

  public static double product(double first, double second) {
    return BigDecimal.valueOf(first).multiply(BigDecimal.valueOf(second)).doubleValue();
  }
}

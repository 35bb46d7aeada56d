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

  public static double product(double first, double second) {
    return BigDecimal.valueOf(first).multiply(BigDecimal.valueOf(second)).doubleValue();
  }
}

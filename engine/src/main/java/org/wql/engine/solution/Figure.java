package org.wql.engine.solution;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.wql.engine.base.Operator;

/**
 * A number, and an interval that holds the true one. The interval of an exact number is a point.
 */
public record Figure(double value, double low, double high) {
  public static Figure exact(double value) {
    return new Figure(value, value, value);
  }

  public static Figure around(double value, double error) {
    return new Figure(value, value - error, value + error);
  }

  public static Figure between(double one, double other) {
    return new Figure(
        one == other ? one : (one + other) / 2, Math.min(one, other), Math.max(one, other));
  }

  /** How far off the value can be. */
  public double error() {
    return Math.max(value - low, high - value);
  }

  public Figure times(double factor) {
    return new Figure(value * factor, low * factor, high * factor);
  }

  /** The result of arithmetic, with an interval that holds if both operands' do. */
  public Figure apply(Operator operator, Figure right) {
    double result = operator.apply(value, right.value);
    if (operator == Operator.DIVIDED && right.low <= 0 && right.high >= 0) {
      return new Figure(result, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    DoubleSummaryStatistics corners =
        DoubleStream.of(
                operator.apply(low, right.low),
                operator.apply(low, right.high),
                operator.apply(high, right.low),
                operator.apply(high, right.high))
            .summaryStatistics();
    return new Figure(result, corners.getMin(), corners.getMax());
  }
}

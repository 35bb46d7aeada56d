package org.wql.engine.load;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Operator;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.simulation.Simulator;
import org.wql.engine.solution.Figure;

/**
 * An estimate from independent replications, with how far each of them pulls it. Ratios, and
 * differences between scenarios whose replications share random numbers, get their intervals by the
 * delta method (Asmussen and Glynn, Stochastic Simulation, 2007, III.3).
 */
public final class SampledValue {
  /** Few enough that each is long, and enough that Student's quantile is near the normal one. */
  static final int REPLICATIONS = 20;

  private static final double QUANTILE =
      TDistribution.of(REPLICATIONS - 1).inverseSurvivalProbability((1 - Simulator.CONFIDENCE) / 2);

  private final double value;
  private final double[] influence;

  /** An error that the scatter of the replications does not show. */
  private final double slack;

  private SampledValue(double value, double[] influence, double slack) {
    this.value = value;
    this.influence = influence;
    this.slack = slack;
  }

  public static SampledValue exact(double value) {
    return new SampledValue(value, new double[REPLICATIONS], 0);
  }

  /** One sum over all replications divided by another; null if that is 0. */
  static @Nullable SampledValue ratio(
      IntToDoubleFunction numerator, IntToDoubleFunction denominator) {
    double below = IntStream.range(0, REPLICATIONS).mapToDouble(denominator).sum();
    if (below == 0) {
      return null;
    }
    double value = IntStream.range(0, REPLICATIONS).mapToDouble(numerator).sum() / below;
    double[] influence = new double[REPLICATIONS];
    Arrays.setAll(
        influence,
        i ->
            (numerator.applyAsDouble(i) - value * denominator.applyAsDouble(i))
                * REPLICATIONS
                / below);
    return new SampledValue(value, influence, 0);
  }

  static SampledValue mean(IntToDoubleFunction values) {
    return requireNonNull(ratio(values, i -> 1));
  }

  public double value() {
    return value;
  }

  double standardError() {
    return Math.sqrt(
        Arrays.stream(influence).map(x -> x * x).sum() / (REPLICATIONS * (REPLICATIONS - 1.0)));
  }

  /** Half the width of its interval. */
  public double error() {
    return QUANTILE * standardError() + slack;
  }

  public Figure figure() {
    return Figure.around(value, error());
  }

  SampledValue withSlack(double more) {
    return new SampledValue(value, influence, slack + more);
  }

  /** The value of a function of this one, whose slope here is given. */
  SampledValue mapped(double result, double slope) {
    return combined(result, slope, exact(0), 0);
  }

  /** Null for a division by 0. */
  public @Nullable SampledValue apply(Operator operator, SampledValue right) {
    double result = operator.apply(value, right.value);
    if (operator == Operator.PLUS || operator == Operator.MINUS) {
      return combined(result, 1, right, operator == Operator.PLUS ? 1 : -1);
    } else if (operator != Operator.DIVIDED) {
      return combined(result, right.value, right, value);
    } else if (right.value == 0) {
      return null;
    }
    // A straight line describes a quotient the worse, the nearer its divisor may be to 0.
    double doubt = right.error() / Math.abs(right.value);
    SampledValue quotient = combined(result, 1 / right.value, right, -result / right.value);
    return quotient.withSlack(
        doubt >= 1 ? Double.POSITIVE_INFINITY : quotient.error() * doubt / (1 - doubt));
  }

  /** Two values that differ by rounding alone differ by 0, which must not become a divisor. */
  public SampledValue minus(SampledValue other) {
    return combined(
        Decimals.compare(value, other.value) == 0 ? 0 : value - other.value, 1, other, -1);
  }

  private SampledValue combined(
      double result, double slope, SampledValue other, double otherSlope) {
    double[] sum = new double[REPLICATIONS];
    Arrays.setAll(sum, i -> slope * influence[i] + otherSlope * other.influence[i]);
    return new SampledValue(
        result,
        sum,
        (slope == 0 ? 0 : Math.abs(slope) * slack)
            + (otherSlope == 0 ? 0 : Math.abs(otherSlope) * other.slack));
  }
}

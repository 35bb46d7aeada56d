package org.wql.engine.numbers;

import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;

/** A time or cost as the solvers see it. */
public interface Distribution {
  Distribution ZERO = constant(0);

  /** A value at which the cumulative probability jumps by a mass or, if that is 0, has a kink. */
  record Breakpoint(double value, double mass) {}

  /** E[X^power; X <= x] for the powers 0, 1 and 2, from which all else follows. */
  double below(int power, double x);

  DoubleSupplier sampler(UniformRandomProvider random);

  /** Draws the offset plus a multiple of this distribution. */
  default DoubleSupplier sampler(UniformRandomProvider random, double factor, double offset) {
    DoubleSupplier draw = sampler(random);
    return () -> offset + factor * draw.getAsDouble();
  }

  /** This distribution as a list of values, if it is one. */
  default @Nullable DiscreteDistribution discrete() {
    return null;
  }

  /** In any order. A value may come twice, and its masses then add up. */
  default Stream<Breakpoint> breakpoints() {
    return support().ends();
  }

  /** The probability of at most x, without the masses of the {@link #breakpoints}. */
  default double continuousBelow(double x) {
    return below(0, x);
  }

  default double mean() {
    return below(1, Double.POSITIVE_INFINITY);
  }

  default double meanSquare() {
    return below(2, Double.POSITIVE_INFINITY);
  }

  default double variance() {
    return Math.max(0, meanSquare() - mean() * mean());
  }

  Support support();

  default boolean isConstant() {
    DiscreteDistribution discrete = discrete();
    return discrete != null && discrete.size() == 1;
  }

  static Distribution constant(double value) {
    return new DiscreteDistribution(new double[] {value}, new double[] {1});
  }

  /** A normal time is conditioned on being at least 0; a normal cost is not. */
  static Distribution of(Value value, Measure measure) {
    return DistributionFamilies.of(value, measure.isTime());
  }
}

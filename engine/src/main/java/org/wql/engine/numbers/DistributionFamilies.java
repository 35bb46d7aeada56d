package org.wql.engine.numbers;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.wql.engine.model.Value;

/** Gives each kind of value its closed forms. */
final class DistributionFamilies {
  private DistributionFamilies() {}

  static Distribution of(Value value, boolean isTime) {
    if (value instanceof Value.Constant constant) {
      return Distribution.constant(constant.number());
    } else if (value instanceof Value.Uniform uniform) {
      return uniform.min() == uniform.max()
          ? Distribution.constant(uniform.min())
          : TransformedDistributions.scaled(
              new UnitUniform(), uniform.max() - uniform.min(), uniform.min());
    } else if (value instanceof Value.Normal normal) {
      if (normal.sd() == 0) {
        return Distribution.constant(normal.mean());
      }
      Distribution whole =
          TransformedDistributions.scaled(new UnitNormal(), normal.sd(), normal.mean());
      return isTime
          ? TransformedDistributions.truncated(whole, 0, Double.POSITIVE_INFINITY)
          : whole;
    } else if (value instanceof Value.Exponential exponential) {
      return gamma(exponential.mean(), exponential.mean());
    } else if (value instanceof Value.Gamma gamma) {
      return gamma(gamma.mean(), gamma.sd());
    } else if (value instanceof Value.LogNormal logNormal) {
      double variance = Math.log1p(Math.pow(logNormal.sd() / logNormal.mean(), 2));
      return variance == 0
          ? Distribution.constant(logNormal.mean())
          : TransformedDistributions.scaled(
              new UnitLogNormal(Math.sqrt(variance)), logNormal.mean(), 0);
    } else if (value instanceof Value.Triangular triangular) {
      return triangular(triangular);
    } else if (value instanceof Value.Observed observed) {
      SortedMap<Double, Double> counts = new TreeMap<>();
      Arrays.stream(observed.values()).forEach(each -> counts.merge(each + 0.0, 1.0, Double::sum));
      return DiscreteDistribution.weighted(counts);
    } else if (value instanceof Value.Truncated truncated) {
      return TransformedDistributions.truncated(
          of(truncated.value(), isTime), truncated.min(), truncated.max());
    } else if (value instanceof Value.Scaled scaled) {
      return TransformedDistributions.scaled(
          of(scaled.value(), isTime), scaled.factor(), scaled.offset());
    }
    List<Value.Mixture.Part> parts = ((Value.Mixture) value).parts();
    return TransformedDistributions.mixed(
        parts.stream().map(part -> of(part.value(), isTime)).toList(),
        parts.stream().mapToDouble(Value.Mixture.Part::weight).toArray());
  }

  private static Distribution gamma(double mean, double sd) {
    if (sd == 0) {
      return Distribution.constant(mean);
    }
    return TransformedDistributions.scaled(
        new UnitGamma(Math.pow(mean / sd, 2)), sd * sd / mean, 0);
  }

  /** A rising and a falling ramp that meet at the mode. */
  private static Distribution triangular(Value.Triangular shape) {
    if (shape.min() == shape.max()) {
      return Distribution.constant(shape.min());
    }
    double rising = shape.mode() - shape.min();
    double falling = shape.max() - shape.mode();
    return TransformedDistributions.mixed(
        List.of(
            TransformedDistributions.scaled(new UnitRamp(), rising, shape.min()),
            TransformedDistributions.scaled(new UnitRamp(), -falling, shape.max())),
        new double[] {rising, falling});
  }

  private static double normalBelow(double z) {
    return 0.5 * Erfc.value(-z / Math.sqrt(2));
  }

  private static double unitPower(double x, int exponent) {
    return x <= 0 ? 0 : x >= 1 ? 1 : exponent == 1 ? x : Math.pow(x, exponent);
  }

  private record UnitUniform() implements Distribution {

    @Override
    public Support support() {
      return new Support(0, 1);
    }

    @Override
    public double below(int power, double x) {
      return unitPower(x, power + 1) / (power + 1);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      return random::nextDouble;
    }
  }

  /** The density 2x between 0 and 1. */
  private record UnitRamp() implements Distribution {

    @Override
    public Support support() {
      return new Support(0, 1);
    }

    @Override
    public double below(int power, double x) {
      return 2 * unitPower(x, power + 2) / (power + 2);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      return () -> Math.sqrt(random.nextDouble());
    }
  }

  private record UnitNormal() implements Distribution {

    @Override
    public Support support() {
      return new Support(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    @Override
    public double below(int power, double x) {
      if (power == 0) {
        return normalBelow(x);
      }
      double density = Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
      return power == 1 ? -density : normalBelow(x) - (density == 0 ? 0 : x * density);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      return NormalDistribution.of(0, 1).createSampler(random)::sample;
    }
  }

  /** With mean 1; sigma is the deviation of its logarithm. */
  private record UnitLogNormal(double sigma) implements Distribution {

    @Override
    public Support support() {
      return new Support(0, Double.POSITIVE_INFINITY);
    }

    @Override
    public double below(int power, double x) {
      if (x <= 0) {
        return 0;
      }
      double moment = power == 2 ? Math.exp(sigma * sigma) : 1;
      return moment * normalBelow(Math.log(x) / sigma + (0.5 - power) * sigma);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      return sampler(random, 1, 0);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random, double factor, double offset) {
      ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
      double shape = sigma;
      double location = -sigma * sigma / 2;
      return () -> offset + factor * Math.exp(location + shape * normal.sample());
    }
  }

  private record UnitGamma(double shape) implements Distribution {

    @Override
    public Support support() {
      return new Support(0, Double.POSITIVE_INFINITY);
    }

    @Override
    public double below(int power, double x) {
      if (x <= 0) {
        return 0;
      }
      double moment = power == 0 ? 1 : power == 1 ? shape : shape * (shape + 1);
      if (x == Double.POSITIVE_INFINITY) {
        return moment;
      }
      return shape + power == 1
          ? -Math.expm1(-x)
          : moment * RegularizedGamma.P.value(shape + power, x);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      ContinuousDistribution distribution =
          shape == 1 ? ExponentialDistribution.of(1) : GammaDistribution.of(shape, 1);
      return distribution.createSampler(random)::sample;
    }
  }
}

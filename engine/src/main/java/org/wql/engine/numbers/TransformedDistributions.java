package org.wql.engine.numbers;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** Distributions made from others. Lists of values stay lists of values. */
final class TransformedDistributions {
  private static final double LEAST_KEPT = 1e-6;
  private static final double LEAST_FOR_REJECTION = 0.02;

  private TransformedDistributions() {}

  static Distribution scaled(Distribution base, double factor, double offset) {
    if (factor == 0) {
      return Distribution.constant(offset);
    }
    DiscreteDistribution discrete = base.discrete();
    if (discrete == null) {
      return new ScaledDistribution(base, factor, offset);
    }
    SortedMap<Double, Double> weights = new TreeMap<>();
    for (int i = 0; i < discrete.size(); i++) {
      weights.merge(offset + factor * discrete.value(i), discrete.probability(i), Double::sum);
    }
    return DiscreteDistribution.weighted(weights);
  }

  static Distribution truncated(Distribution base, double min, double max) {
    if (min == max) {
      return Distribution.constant(min);
    }
    double cutBelow = base.below(0, Math.nextDown(min));
    double kept = base.below(0, max) - cutBelow;
    DiscreteDistribution discrete = base.discrete();
    if (kept < (discrete == null ? LEAST_KEPT : Double.MIN_NORMAL)) {
      throw new WqlException(
          ErrorCode.VALUE,
          "A distribution is cut to between "
              + min
              + " and "
              + max
              + ", where it has next to no values.");
    }
    if (discrete == null) {
      return new Truncation(base, min, max, cutBelow, kept);
    }
    SortedMap<Double, Double> weights = new TreeMap<>();
    for (int i = 0; i < discrete.size(); i++) {
      if (discrete.value(i) >= min && discrete.value(i) <= max) {
        weights.put(discrete.value(i), discrete.probability(i));
      }
    }
    return DiscreteDistribution.weighted(weights);
  }

  static Distribution mixed(List<Distribution> parts, double[] weights) {
    SortedMap<Double, Double> byPart = new TreeMap<>();
    SortedMap<Double, Double> byValue = new TreeMap<>();
    boolean allDiscrete = true;
    for (int part = 0; part < weights.length; part++) {
      if (weights[part] > 0) {
        byPart.put((double) part, weights[part]);
        DiscreteDistribution discrete = parts.get(part).discrete();
        allDiscrete &= discrete != null;
        for (int i = 0; discrete != null && i < discrete.size(); i++) {
          byValue.merge(discrete.value(i), weights[part] * discrete.probability(i), Double::sum);
        }
      }
    }
    return allDiscrete
        ? DiscreteDistribution.weighted(byValue)
        : new Mixed(parts, DiscreteDistribution.weighted(byPart));
  }

  private record ScaledDistribution(Distribution base, double factor, double offset)
      implements Distribution {

    @Override
    public Support support() {
      return Support.of(
          offset + factor * base.support().lowest(), offset + factor * base.support().highest());
    }

    @Override
    public double variance() {
      return factor * factor * base.variance();
    }

    @Override
    public double below(int power, double x) {
      double at = (x - offset) / factor;
      double mass = part(0, at);
      if (power == 0) {
        return mass;
      }
      double first = factor * part(1, at);
      return power == 1
          ? offset * mass + first
          : offset * offset * mass + 2 * offset * first + factor * factor * part(2, at);
    }

    @Override
    public Stream<Breakpoint> breakpoints() {
      return base.breakpoints()
          .map(each -> new Breakpoint(offset + factor * each.value(), each.mass()));
    }

    @Override
    public double continuousBelow(double x) {
      double below = base.continuousBelow((x - offset) / factor);
      return factor > 0 ? below : base.continuousBelow(Double.POSITIVE_INFINITY) - below;
    }

    private double part(int power, double at) {
      return factor > 0
          ? base.below(power, at)
          : base.below(power, Double.POSITIVE_INFINITY) - base.below(power, Math.nextDown(at));
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      return base.sampler(random, factor, offset);
    }
  }

  private record Truncation(Distribution base, double min, double max, double cutBelow, double kept)
      implements Distribution {

    @Override
    public Support support() {
      return new Support(
          Math.max(min, base.support().lowest()), Math.min(max, base.support().highest()));
    }

    @Override
    public double variance() {
      return kept == 1 ? base.variance() : Distribution.super.variance();
    }

    @Override
    public double below(int power, double x) {
      if (x < min) {
        return 0;
      }
      double before = power == 0 ? cutBelow : base.below(power, Math.nextDown(min));
      return (base.below(power, Math.min(x, max)) - before) / kept;
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      if (kept < LEAST_FOR_REJECTION) {
        return () -> quantile(random.nextDouble());
      }
      DoubleSupplier draw = base.sampler(random);
      return () -> {
        double value;
        do {
          value = draw.getAsDouble();
        } while (value < min || value > max);
        return value;
      };
    }

    @Override
    public Stream<Breakpoint> breakpoints() {
      return Stream.concat(
          support().ends(),
          base.breakpoints()
              .filter(each -> each.value() >= min && each.value() <= max)
              .map(each -> new Breakpoint(each.value(), each.mass() / kept)));
    }

    @Override
    public double continuousBelow(double x) {
      return x < min
          ? 0
          : (base.continuousBelow(Math.min(x, max)) - base.continuousBelow(min)) / kept;
    }

    private double quantile(double rank) {
      double reach = Math.sqrt(meanSquare() / Math.min(rank, 1 - rank));
      double low = Math.max(min, -reach);
      double high = Math.min(max, reach);
      for (int halvings = 0; halvings < 60; halvings++) {
        double middle = (low + high) / 2;
        if (below(0, middle) < rank) {
          low = middle;
        } else {
          high = middle;
        }
      }
      return high;
    }
  }

  /** The selector's values are positions in the list of parts. */
  private record Mixed(List<Distribution> parts, DiscreteDistribution selector)
      implements Distribution {

    @Override
    public Support support() {
      return IntStream.range(0, selector.size())
          .mapToObj(i -> parts.get((int) selector.value(i)).support())
          .reduce(Support::or)
          .orElseThrow();
    }

    @Override
    public Stream<Breakpoint> breakpoints() {
      return IntStream.range(0, selector.size())
          .boxed()
          .flatMap(
              i ->
                  parts
                      .get((int) selector.value(i))
                      .breakpoints()
                      .map(
                          each ->
                              new Breakpoint(each.value(), each.mass() * selector.probability(i))));
    }

    @Override
    public double continuousBelow(double x) {
      double sum = 0;
      for (int i = 0; i < selector.size(); i++) {
        sum += selector.probability(i) * parts.get((int) selector.value(i)).continuousBelow(x);
      }
      return sum;
    }

    @Override
    public double below(int power, double x) {
      double sum = 0;
      for (int i = 0; i < selector.size(); i++) {
        sum += selector.probability(i) * parts.get((int) selector.value(i)).below(power, x);
      }
      return sum;
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
      DoubleSupplier part = selector.sampler(random);
      List<DoubleSupplier> draws = parts.stream().map(each -> each.sampler(random)).toList();
      return () -> draws.get((int) part.getAsDouble()).getAsDouble();
    }
  }
}

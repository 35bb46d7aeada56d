package org.wql.engine.numbers;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/** Finitely many values, ascending, each with a probability. */
public final class DiscreteDistribution implements Distribution {
  private final double[] values;
  private final double[] probabilities;
  private final double[] cumulative;
  private final double mean;

  DiscreteDistribution(double[] values, double[] probabilities) {
    this.values = values;
    this.probabilities = probabilities;
    cumulative = probabilities.clone();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
    mean = below(1, Double.POSITIVE_INFINITY);
  }

  /** From values and their weights, which need not sum to 1. */
  public static DiscreteDistribution weighted(SortedMap<Double, Double> weights) {
    double total = weights.values().stream().mapToDouble(weight -> weight).sum();
    return new DiscreteDistribution(
        weights.keySet().stream().mapToDouble(value -> value).toArray(),
        weights.values().stream().mapToDouble(weight -> weight / total).toArray());
  }

  public int size() {
    return values.length;
  }

  public double value(int index) {
    return values[index];
  }

  public double probability(int index) {
    return probabilities[index];
  }

  @Override
  public DiscreteDistribution discrete() {
    return this;
  }

  @Override
  public Stream<Breakpoint> breakpoints() {
    return IntStream.range(0, size()).mapToObj(i -> new Breakpoint(values[i], probabilities[i]));
  }

  @Override
  public double continuousBelow(double x) {
    return 0;
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double variance() {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += probabilities[i] * (values[i] - mean) * (values[i] - mean);
    }
    return sum;
  }

  @Override
  public Support support() {
    return new Support(values[0], values[values.length - 1]);
  }

  @Override
  public double below(int power, double x) {
    int found = Arrays.binarySearch(values, x);
    int count = found >= 0 ? found + 1 : -found - 1;
    if (power == 0) {
      return count == 0 ? 0 : cumulative[count - 1];
    }
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += probabilities[i] * (power == 1 ? values[i] : values[i] * values[i]);
    }
    return sum;
  }

  @Override
  public DoubleSupplier sampler(UniformRandomProvider random) {
    return values.length == 1 ? () -> values[0] : () -> values[indexAt(random.nextDouble())];
  }

  private int indexAt(double rank) {
    int found = Arrays.binarySearch(cumulative, rank);
    return Math.min(values.length - 1, found >= 0 ? found + 1 : -found - 1);
  }
}

package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * How much of something has happened by each time, in ticks: a probability, or an expected count.
 * It is a continuous part plus jumps, and includes the jump at the very time that it is asked
 * about.
 */
final class CumulativeFunction {
  /**
   * A time at which the function is not smooth.
   *
   * @param order the first derivative that jumps there; 0 for the function itself
   */
  record Corner(int order, double jump) {
    static final Corner KINK = new Corner(1, 0);

    Corner plus(Corner other) {
      return new Corner(Math.min(order, other.order), jump + other.jump);
    }
  }

  static final CumulativeFunction ZERO =
      new CumulativeFunction(ChebyshevSpline.ZERO, new TreeMap<>(), 0);

  /** Certainty, with no delay. */
  static final CumulativeFunction ONE =
      new CumulativeFunction(ChebyshevSpline.ZERO, new TreeMap<>(Map.of(0.0, new Corner(0, 1))), 0);

  final ChebyshevSpline continuous;
  final NavigableMap<Double, Corner> corners;
  final double[] jumpTimes;
  final double[] jumps;

  /** The estimated greatest distance from the true function. */
  final double error;

  /** At least its largest absolute value, or very nearly. */
  final double size;

  private final double[] jumpSums;

  CumulativeFunction(
      ChebyshevSpline continuous, NavigableMap<Double, Corner> corners, double error) {
    this.continuous = continuous;
    this.corners = corners;
    this.error = error;
    DoubleArrayList times = new DoubleArrayList();
    DoubleArrayList heights = new DoubleArrayList();
    DoubleArrayList sums = DoubleArrayList.from(0);
    double largest = 0;
    for (Map.Entry<Double, Corner> corner : corners.entrySet()) {
      if (corner.getValue().jump() != 0) {
        times.add(corner.getKey());
        heights.add(corner.getValue().jump());
        sums.add(sums.get(sums.size() - 1) + corner.getValue().jump());
        largest = Math.max(largest, Math.abs(sums.get(sums.size() - 1)));
      }
    }
    jumpTimes = times.toArray();
    jumps = heights.toArray();
    jumpSums = sums.toArray();
    double largestContinuous = 0;
    for (double knot : continuous.knots()) {
      largestContinuous = Math.max(largestContinuous, Math.abs(continuous.value(knot)));
    }
    size = largest + largestContinuous;
  }

  double at(double time) {
    return continuous.value(time) + jumpsThrough(time);
  }

  /** The limit from the left. */
  double before(double time) {
    return at(time) - jumpAt(time);
  }

  double jumpAt(double time) {
    int found = Arrays.binarySearch(jumpTimes, time);
    return found < 0 ? 0 : jumps[found];
  }

  double jumpsThrough(double time) {
    int found = Arrays.binarySearch(jumpTimes, time);
    return jumpSums[found >= 0 ? found + 1 : -found - 1];
  }

  double total() {
    return at(Double.POSITIVE_INFINITY);
  }

  /** From here on it is constant. */
  double end() {
    return Math.max(continuous.end(), jumpTimes.length == 0 ? 0 : jumpTimes[jumpTimes.length - 1]);
  }

  boolean isZero() {
    return size == 0 && error == 0;
  }

  CumulativeFunction withError(double more) {
    return new CumulativeFunction(continuous, corners, error + more);
  }

  CumulativeFunction scaled(double factor) {
    if (factor == 1) {
      return this;
    }
    NavigableMap<Double, Corner> scaled = new TreeMap<>(corners);
    scaled.replaceAll((time, corner) -> new Corner(corner.order(), corner.jump() * factor));
    return new CumulativeFunction(continuous.scaled(factor), scaled, error * Math.abs(factor));
  }

  /** The Stieltjes integral over all time of a polynomial of at most the second degree. */
  double integral(DoubleUnaryOperator polynomial) {
    double sum = 0;
    for (int i = 0; i < jumps.length; i++) {
      sum += jumps[i] * polynomial.applyAsDouble(jumpTimes[i]);
    }
    double[] knots = continuous.knots();
    GaussRule rule = GaussRule.exactFor(ChebyshevSpline.DEGREE + 1);
    for (int i = 1; i < knots.length; i++) {
      sum +=
          rule.integral(
              time -> continuous.slope(time) * polynomial.applyAsDouble(time),
              knots[i - 1],
              knots[i]);
    }
    return sum;
  }
}

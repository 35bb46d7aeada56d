package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.wql.engine.base.Declined;

/**
 * A continuous function of time as pieces of Chebyshev series, constant after the last. A piece is
 * halved until its highest coefficients are lost in the tolerance, which then estimate its error
 * (Pachón, Platte and Trefethen, 2010). A smooth distribution takes about ten pieces for twelve
 * digits.
 */
final class ChebyshevSpline {
  static final int DEGREE = 16;
  static final ChebyshevSpline ZERO =
      new ChebyshevSpline(new double[] {0}, new double[][] {{0}}, 0);

  /** Relative to the size of the function. */
  private static final double TOLERANCE = 1e-12;

  private static final double ROUNDING = 4e-16;
  private static final int MOST_PIECES = 3000;
  private static final int BLOCK = 256;
  private static final double[] COSINES =
      IntStream.range(0, 2 * DEGREE)
          .mapToDouble(k -> StrictMath.cos(Math.PI * k / DEGREE))
          .toArray();

  /** Where each piece starts. The first starts at 0, and the last is the constant. */
  private final double[] starts;

  private final double[][] series;
  private final double[][] slopes;
  private final double error;

  private ChebyshevSpline(double[] starts, double[][] series, double error) {
    this.starts = starts;
    this.series = series;
    this.error = error;
    slopes = new double[series.length][];
    Arrays.setAll(slopes, this::derivative);
  }

  /**
   * Interpolates a function. Between two knots it must be monotone or a polynomial, so that nothing
   * can hide between the points at which it is asked.
   *
   * @param knots ascending from 0 to the end, with the places where it is not smooth
   * @param size about its largest value
   * @param inherited its own error, far below which there is only noise to resolve
   */
  static ChebyshevSpline of(
      DoubleUnaryOperator function, double[] knots, double size, double inherited) {
    Interpolation pieces = new Interpolation(function, Math.max(TOLERANCE * size, inherited / 8));
    double value = function.applyAsDouble(0);
    for (int i = 1; i < knots.length; i++) {
      double next = function.applyAsDouble(knots[i]);
      pieces.cover(knots[i - 1], value, knots[i], next);
      value = next;
    }
    pieces.add(knots[knots.length - 1], new double[] {value});
    return new ChebyshevSpline(
        pieces.starts.toArray(),
        pieces.series.toArray(double[][]::new),
        pieces.error + ROUNDING * size);
  }

  private static final class Interpolation {
    final DoubleUnaryOperator function;
    final double tolerance;
    final DoubleArrayList starts = new DoubleArrayList();
    final List<double[]> series = new ArrayList<>();
    double error;

    Interpolation(DoubleUnaryOperator function, double tolerance) {
      this.function = function;
      this.tolerance = tolerance;
    }

    void cover(double from, double first, double to, double last) {
      double[] values = new double[DEGREE + 1];
      values[0] = last;
      values[DEGREE] = first;
      double middle = (from + to) / 2;
      for (int i = 1; i < DEGREE; i++) {
        values[i] = function.applyAsDouble(middle + (to - from) / 2 * COSINES[i]);
      }
      double[] terms = coefficients(values);
      double tail =
          Math.abs(terms[DEGREE]) + Math.abs(terms[DEGREE - 1]) + Math.abs(terms[DEGREE - 2]);
      // Where the function is steep, the rounding of its argument is all that halving would find.
      double noise = 4 * ROUNDING * to * Math.abs(last - first) / (to - from);
      if (tail > tolerance + noise && middle > from && middle < to) {
        cover(from, first, middle, values[DEGREE / 2]);
        cover(middle, values[DEGREE / 2], to, last);
        return;
      }
      int degree = DEGREE;
      double dropped = 0;
      while (degree > 0 && dropped + Math.abs(terms[degree]) <= tolerance / 8) {
        dropped += Math.abs(terms[degree--]);
      }
      error = Math.max(error, 2 * tail + dropped);
      add(from, Arrays.copyOf(terms, degree + 1));
    }

    void add(double start, double[] terms) {
      if (starts.size() == MOST_PIECES) {
        throw new Declined("The times in a race have too irregular a distribution.");
      }
      starts.add(start);
      series.add(terms);
    }
  }

  /** The cosine transform of the values at the Chebyshev points, which run from 1 down to −1. */
  private static double[] coefficients(double[] values) {
    double[] terms = new double[DEGREE + 1];
    for (int k = 0; k <= DEGREE; k++) {
      double sum = (values[0] + (k % 2 == 0 ? values[DEGREE] : -values[DEGREE])) / 2;
      for (int i = 1; i < DEGREE; i++) {
        sum += values[i] * COSINES[i * k % (2 * DEGREE)];
      }
      terms[k] = sum * (k % DEGREE == 0 ? 1 : 2) / DEGREE;
    }
    return terms;
  }

  private double[] derivative(int piece) {
    double[] terms = series[piece];
    if (terms.length == 1) {
      return new double[0];
    }
    double perTime = 2 / (starts[piece + 1] - starts[piece]);
    double[] slope = new double[terms.length + 1];
    for (int k = terms.length - 1; k > 0; k--) {
      slope[k - 1] = slope[k + 1] + 2 * k * terms[k] * perTime;
    }
    slope[0] /= 2;
    return Arrays.copyOf(slope, terms.length - 1);
  }

  double[] knots() {
    return starts;
  }

  double end() {
    return starts[starts.length - 1];
  }

  boolean isConstant() {
    return starts.length == 1;
  }

  /** The estimated greatest distance from the function that was interpolated. */
  double error() {
    return error;
  }

  double value(double time) {
    int piece = pieceAt(time);
    return time < 0 ? 0 : sum(series[piece], piece, time);
  }

  double slope(double time) {
    int piece = pieceAt(time);
    return sum(slopes[piece], piece, time);
  }

  private int pieceAt(double time) {
    int found = Arrays.binarySearch(starts, time);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /** Clenshaw's recurrence. */
  private double sum(double[] terms, int piece, double time) {
    if (terms.length < 2) {
      return terms.length == 0 ? 0 : terms[0];
    }
    double place = place(piece, time);
    double next = 0;
    double afterNext = 0;
    for (int k = terms.length - 1; k > 0; k--) {
      double own = terms[k] - afterNext + 2 * place * next;
      afterNext = next;
      next = own;
    }
    return terms[0] - afterNext + place * next;
  }

  /** A time's place in a piece, from −1 to 1. */
  private double place(int piece, double time) {
    return clamped(2 * (time - starts[piece]) / (starts[piece + 1] - starts[piece]) - 1);
  }

  /** The values at 0 and the multiples of a step. Many recurrences run at once, as vectors. */
  double[] sampled(double step, int count) {
    double[] values = new double[count];
    double[] place = new double[BLOCK];
    double[] next = new double[BLOCK];
    double[] afterNext = new double[BLOCK];
    for (int first = 0; first < count; ) {
      int piece = pieceAt(first * step);
      double[] terms = series[piece];
      int length = 0;
      for (;
          length < BLOCK
              && first + length < count
              && (piece == starts.length - 1 || (first + length) * step < starts[piece + 1]);
          length++) {
        place[length] = terms.length == 1 ? 0 : 2 * place(piece, (first + length) * step);
      }
      Arrays.fill(next, 0);
      Arrays.fill(afterNext, 0);
      for (int k = terms.length - 1; k > 0; k--) {
        recur(terms[k], place, next, afterNext, length);
        double[] swapped = next;
        next = afterNext;
        afterNext = swapped;
      }
      for (int i = 0; i < length; i++) {
        values[first + i] = terms[0] - afterNext[i] + place[i] / 2 * next[i];
      }
      first += length;
    }
    return values;
  }

  private static void recur(
      double term, double[] place, double[] next, double[] afterNext, int length) {
    for (int i = 0; i < length; i++) {
      afterNext[i] = term - afterNext[i] + place[i] * next[i];
    }
  }

  ChebyshevSpline scaled(double factor) {
    double[][] scaled = new double[series.length][];
    for (int piece = 0; piece < scaled.length; piece++) {
      scaled[piece] = series[piece].clone();
      for (int k = 0; k < scaled[piece].length; k++) {
        scaled[piece][k] *= factor;
      }
    }
    return new ChebyshevSpline(starts, scaled, error * Math.abs(factor));
  }

  /**
   * The integral over t of this function at x − t times the other's slope at t. It is exact, by one
   * Gauss rule for each pair of pieces that overlap.
   */
  double convolution(ChebyshevSpline other, double x) {
    double total = 0;
    int own = pieceAt(x);
    double from = 0;
    for (int piece = 0; own >= 0 && piece < other.starts.length - 1; ) {
      double ownEnd = x - starts[own];
      double to = Math.min(ownEnd, other.starts[piece + 1]);
      double[] slope = other.slopes[piece];
      if (to > from && slope.length > 0) {
        GaussRule rule = GaussRule.exactFor(series[own].length + slope.length - 2);
        double half = (to - from) / 2;
        double ownScale = own == starts.length - 1 ? 0 : 2 / (starts[own + 1] - starts[own]);
        double otherScale = 2 / (other.starts[piece + 1] - other.starts[piece]);
        total +=
            half
                * products(
                    rule,
                    series[own],
                    (ownEnd - from - half) * ownScale - 1,
                    -half * ownScale,
                    slope,
                    (from + half - other.starts[piece]) * otherScale - 1,
                    half * otherScale);
      }
      from = Math.max(from, to);
      if (to == ownEnd) {
        own--;
      } else {
        piece++;
      }
    }
    return total;
  }

  /**
   * A rule's sum over the product of two series, each at a middle plus a multiple of the points.
   * The points are symmetric, so four recurrences run side by side, which hides their latency.
   */
  private static double products(
      GaussRule rule,
      double[] first,
      double firstMiddle,
      double firstHalf,
      double[] second,
      double secondMiddle,
      double secondHalf) {
    double total = 0;
    int count = rule.points.length;
    for (int i = 0; 2 * i < count; i++) {
      double a = 2 * clamped(firstMiddle + firstHalf * rule.points[i]);
      double b = 2 * clamped(firstMiddle - firstHalf * rule.points[i]);
      double c = 2 * clamped(secondMiddle + secondHalf * rule.points[i]);
      double d = 2 * clamped(secondMiddle - secondHalf * rule.points[i]);

      double a1 = 0, a2 = 0, b1 = 0, b2 = 0, c1 = 0, c2 = 0, d1 = 0, d2 = 0;
      for (int k = Math.max(first.length, second.length) - 1; k > 0; k--) {
        double firstTerm = k < first.length ? first[k] : 0;
        double secondTerm = k < second.length ? second[k] : 0;
        double a0 = firstTerm - a2 + a * a1;
        double b0 = firstTerm - b2 + b * b1;
        double c0 = secondTerm - c2 + c * c1;
        double d0 = secondTerm - d2 + d * d1;
        a2 = a1;
        a1 = a0;
        b2 = b1;
        b1 = b0;
        c2 = c1;
        c1 = c0;
        d2 = d1;
        d1 = d0;
      }
      double pair =
          (first[0] - a2 + a / 2 * a1) * (second[0] - c2 + c / 2 * c1)
              + (first[0] - b2 + b / 2 * b1) * (second[0] - d2 + d / 2 * d1);
      total += rule.weights[i] * (2 * i + 1 == count ? pair / 2 : pair);
    }
    return total;
  }

  private static double clamped(double place) {
    return place < -1 ? -1 : place > 1 ? 1 : place;
  }
}

package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongConsumer;
import org.wql.engine.base.Declined;
import org.wql.engine.exact.CumulativeFunction.Corner;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/**
 * Sums, products and convolutions of {@link CumulativeFunction}s up to a horizon, each interpolated
 * anew to twelve digits (as in PaCAL: Korzeń and Jaroszewicz, 2014). None of them amplifies the
 * greatest error of a probability, so errors just add up. A convolution costs the product of the
 * pieces of its result and of its operands, about a millisecond; the others are far cheaper.
 */
final class CumulativeAlgebra {
  /** A probability that is left over past the end of a distribution or of a loop. */
  static final double NEGLIGIBLE = 1e-14;

  /** A corner of a higher order is smooth enough for a few halvings to resolve. */
  private static final int SMOOTH_ORDER = 6;

  private static final int MOST_DOUBLINGS = 30;
  private static final int NANOS_PER_VALUE = 40;
  private static final int NANOS_PER_CORNER = 200;

  private final double horizon;
  private final LongConsumer nanos;
  private final Map<List<CumulativeFunction>, CumulativeFunction> convolutions = new HashMap<>();

  /**
   * @param horizon in ticks; may be infinite
   * @param nanos hears of work before it is done, and may refuse it
   */
  CumulativeAlgebra(double horizon, LongConsumer nanos) {
    this.horizon = horizon;
    this.nanos = nanos;
  }

  CumulativeFunction of(Distribution time, Ticks ticks) {
    if (time.isConstant() && time.mean() == 0) {
      return CumulativeFunction.ONE;
    }
    NavigableMap<Double, Corner> corners = new TreeMap<>();
    time.breakpoints()
        .forEach(
            each -> {
              double exact = Math.max(0, each.value()) * ticks.perUnit();
              boolean whole =
                  time.discrete() != null || Decimals.compare(exact, Math.rint(exact)) == 0;
              corners.merge(
                  whole && exact > 0 ? (double) ticks.of(each.value()) : exact,
                  new Corner(each.mass() > 0 ? 0 : 1, each.mass()),
                  Corner::plus);
            });
    if (time.discrete() != null) {
      return interpolated(tick -> 0, corners, 0, 1, 0, 0);
    }
    double all = time.continuousBelow(Double.POSITIVE_INFINITY);
    double end = time.support().highest();
    if (Double.isInfinite(end)) {
      end = time.mean();
      while (all - time.continuousBelow(end) > NEGLIGIBLE && end * ticks.perUnit() < horizon) {
        end *= 2;
      }
    }
    return interpolated(
        tick -> time.continuousBelow(ticks.value(tick)),
        corners,
        end * ticks.perUnit(),
        1,
        NEGLIGIBLE,
        2);
  }

  /** Of two functions that never fall. */
  CumulativeFunction sum(CumulativeFunction first, CumulativeFunction second) {
    return first.isZero()
        ? second
        : second.isZero() ? first : sum(first, second, cornersOf(first, second));
  }

  CumulativeFunction difference(CumulativeFunction first, CumulativeFunction second) {
    CumulativeFunction negative = second.scaled(-1);
    return second.isZero()
        ? first
        : sum(first, negative, withKnots(cornersOf(first, negative), first, negative));
  }

  private CumulativeFunction sum(
      CumulativeFunction first, CumulativeFunction second, NavigableMap<Double, Corner> corners) {
    return interpolated(
        time -> first.continuous.value(time) + second.continuous.value(time),
        corners,
        Math.max(first.continuous.end(), second.continuous.end()),
        first.size + second.size,
        first.error + second.error,
        2);
  }

  /** The value at each time is the product of theirs, as the distribution of a maximum is. */
  CumulativeFunction product(CumulativeFunction first, CumulativeFunction second) {
    if (first == CumulativeFunction.ONE || second == CumulativeFunction.ONE) {
      return first == CumulativeFunction.ONE ? second : first;
    } else if (first.isZero() || second.isZero()) {
      return CumulativeFunction.ZERO;
    }
    NavigableMap<Double, Corner> corners = cornersOf(first, second);
    corners.replaceAll(
        (time, corner) ->
            new Corner(
                corner.order(),
                first.jumpAt(time) * second.at(time) + first.before(time) * second.jumpAt(time)));
    CumulativeFunction jumps = new CumulativeFunction(ChebyshevSpline.ZERO, corners, 0);
    boolean steps = first.continuous.isConstant() && second.continuous.isConstant();
    return interpolated(
        time -> steps ? 0 : first.at(time) * second.at(time) - jumps.jumpsThrough(time),
        withKnots(corners, first, second),
        steps ? 0 : Math.max(first.end(), second.end()),
        first.size * second.size,
        errorOfProduct(first, second),
        3);
  }

  /** The distribution of a sum of two independent times. */
  CumulativeFunction convolution(CumulativeFunction first, CumulativeFunction second) {
    if (first.isZero() || second.isZero()) {
      return CumulativeFunction.ZERO;
    } else if (isImmediate(first) || isImmediate(second)) {
      return isImmediate(first) ? second.scaled(first.total()) : first.scaled(second.total());
    }
    return convolutions.computeIfAbsent(List.of(first, second), key -> convolved(first, second));
  }

  private static boolean isImmediate(CumulativeFunction function) {
    return function.end() == 0 && function.error == 0;
  }

  private CumulativeFunction convolved(CumulativeFunction first, CumulativeFunction second) {
    nanos.accept((long) NANOS_PER_CORNER * first.corners.size() * second.corners.size());
    NavigableMap<Double, Corner> corners = new TreeMap<>();
    first.corners.forEach(
        (time, one) ->
            second.corners.forEach(
                (later, other) -> {
                  if (one.order() + other.order() <= SMOOTH_ORDER) {
                    corners.merge(
                        time + later,
                        new Corner(one.order() + other.order(), one.jump() * other.jump()),
                        Corner::plus);
                  }
                }));
    boolean steps = first.continuous.isConstant() && second.continuous.isConstant();
    int pieces =
        first.continuous.isConstant() || second.continuous.isConstant()
            ? 0
            : first.continuous.knots().length + second.continuous.knots().length;
    return interpolated(
        time ->
            first.continuous.convolution(second.continuous, time)
                + delayed(first, second.continuous, time)
                + delayed(second, first.continuous, time),
        corners,
        steps ? 0 : first.end() + second.end(),
        first.size * second.size,
        errorOfProduct(first, second),
        first.jumps.length + second.jumps.length + 4 * pieces);
  }

  private static double delayed(CumulativeFunction delays, ChebyshevSpline function, double time) {
    double sum = 0;
    for (int i = 0;
        i < delays.jumps.length && delays.jumpTimes[i] < time && !function.isConstant();
        i++) {
      sum += delays.jumps[i] * function.value(time - delays.jumpTimes[i]);
    }
    return sum;
  }

  /** The renewal function 1 + L + L² + … of a loop, as (1 + L)(1 + L²)(1 + L⁴)… */
  CumulativeFunction repeated(CumulativeFunction loop) {
    CumulativeFunction all = CumulativeFunction.ONE;
    CumulativeFunction power = loop;
    for (int doublings = 0; power.size > NEGLIGIBLE; doublings++) {
      if (doublings == MOST_DOUBLINGS) {
        throw new Declined("A loop in a race repeats too often.");
      }
      all = sum(all, convolution(all, power));
      // A small power needs few digits of its own.
      power =
          power.size * power.size > NEGLIGIBLE
              ? convolution(power, power).withError(10 * NEGLIGIBLE)
              : CumulativeFunction.ZERO;
    }
    return loop.isZero() ? all : all.withError(NEGLIGIBLE * all.size);
  }

  /**
   * Each increase of a function, multiplied by the weight at its time: their Stieltjes integral.
   *
   * @param before whether a jump gets the weight from just before its time
   */
  CumulativeFunction weighted(
      CumulativeFunction function, CumulativeFunction weight, DoublePredicate before) {
    if (function.isZero() || weight == CumulativeFunction.ONE) {
      return function;
    }
    NavigableMap<Double, Corner> corners = cornersOf(function, weight);
    corners.replaceAll(
        (time, corner) -> {
          double jump =
              function.jumpAt(time)
                  * (time > 0 && before.test(time) ? weight.before(time) : weight.at(time));
          return new Corner(jump == 0 ? Math.max(1, corner.order()) : 0, jump);
        });
    return integrated(
        time -> function.continuous.slope(time) * weight.at(time),
        corners,
        withKnots(corners, function, weight),
        function.continuous.end(),
        function.size * weight.size,
        weight.error * function.size + 2 * function.error * weight.size);
  }

  /** The expected time of the runs that have ended by each time. */
  CumulativeFunction timeWeighted(CumulativeFunction ends) {
    NavigableMap<Double, Corner> corners = new TreeMap<>(ends.corners);
    corners.replaceAll((time, corner) -> new Corner(corner.order(), corner.jump() * time));
    return integrated(
        time -> ends.continuous.slope(time) * time,
        corners,
        withKnots(corners, ends, ends),
        ends.continuous.end(),
        ends.integral(time -> time),
        ends.error * ends.end());
  }

  /** The expected time spent by each time in something that surely ends, as the function says. */
  CumulativeFunction timeSpent(CumulativeFunction ends) {
    NavigableMap<Double, Corner> corners = new TreeMap<>(Map.of(0.0, Corner.KINK));
    ends.corners.forEach(
        (time, corner) -> corners.putIfAbsent(time, new Corner(corner.order() + 1, 0)));
    boolean cutOff = ends.total() < 1 - 1e-9 && Double.isFinite(horizon);
    double end = cutOff ? horizon : ends.end();
    return integrated(
        time -> 1 - ends.at(time),
        corners,
        withKnots(corners, ends, ends),
        end,
        cutOff ? end : ends.integral(time -> time),
        ends.error * end);
  }

  /** The integral from 0 of a function that is a polynomial between the given places. */
  private CumulativeFunction integrated(
      DoubleUnaryOperator slope,
      NavigableMap<Double, Corner> corners,
      NavigableMap<Double, Corner> places,
      double end,
      double size,
      double error) {
    GaussRule rule = GaussRule.exactFor(2 * ChebyshevSpline.DEGREE);
    double[] knots = knots(places, end);
    double[] sums = new double[knots.length];
    for (int i = 1; i < knots.length; i++) {
      sums[i] = sums[i - 1] + rule.integral(slope, knots[i - 1], knots[i]);
    }
    return interpolated(
        time -> {
          int found = Arrays.binarySearch(knots, time);
          int last = Math.max(0, -found - 2);
          return found >= 0 ? sums[found] : sums[last] + rule.integral(slope, knots[last], time);
        },
        corners,
        end,
        size,
        error,
        2 * rule.points.length);
  }

  private static double errorOfProduct(CumulativeFunction first, CumulativeFunction second) {
    return first.error * second.size + first.size * second.error;
  }

  private static NavigableMap<Double, Corner> cornersOf(
      CumulativeFunction first, CumulativeFunction second) {
    NavigableMap<Double, Corner> corners = new TreeMap<>(first.corners);
    second.corners.forEach((time, corner) -> corners.merge(time, corner, Corner::plus));
    return corners;
  }

  /** Adds the places where their pieces meet, for a result that need not be monotone. */
  private static NavigableMap<Double, Corner> withKnots(
      NavigableMap<Double, Corner> corners, CumulativeFunction first, CumulativeFunction second) {
    NavigableMap<Double, Corner> all = new TreeMap<>(corners);
    for (CumulativeFunction function : List.of(first, second)) {
      for (double knot : function.continuous.knots()) {
        all.putIfAbsent(knot, new Corner(SMOOTH_ORDER + 1, 0));
      }
    }
    return all;
  }

  private double[] knots(NavigableMap<Double, Corner> corners, double end) {
    double last = Math.min(end, horizon);
    DoubleArrayList knots = DoubleArrayList.from(0);
    if (last > 0) {
      corners.subMap(0.0, false, last, false).keySet().forEach(knots::add);
      knots.add(last);
    }
    return knots.toArray();
  }

  /**
   * @param end of the continuous part
   * @param values how many values of other functions one of this one takes
   */
  private CumulativeFunction interpolated(
      DoubleUnaryOperator continuous,
      NavigableMap<Double, Corner> corners,
      double end,
      double size,
      double error,
      int values) {
    nanos.accept((long) NANOS_PER_CORNER * corners.size());
    ChebyshevSpline spline =
        end == 0 || horizon == 0
            ? ChebyshevSpline.ZERO
            : ChebyshevSpline.of(
                time -> {
                  nanos.accept((long) NANOS_PER_VALUE * values);
                  return continuous.applyAsDouble(time);
                },
                knots(corners, end),
                size,
                error);
    NavigableMap<Double, Corner> kept = new TreeMap<>(corners.headMap(horizon, true));
    kept.values().removeIf(corner -> corner.order() > SMOOTH_ORDER);
    return new CumulativeFunction(spline, kept, error + spline.error());
  }
}

package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Declined;
import org.wql.engine.base.Watchdog;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.numbers.DiscreteDistribution;
import org.wql.engine.numbers.Distribution;

/** Evenly spaced values from 0, and the masses that a distribution puts on them. */
final class Grid {
  private static final double NEGLIGIBLE = 1e-15;

  /** On a finer grid, interpolating a distribution is quicker than evaluating it for each cell. */
  private static final int MOST_EVALUATED = 2048;

  private final IdentityHashMap<Distribution, Double> errors = new IdentityHashMap<>();
  private final int cells;
  private final double width;
  private final Watchdog watchdog;
  private final IdentityHashMap<Distribution, double[]> between = new IdentityHashMap<>();

  /**
   * @param cells a power of two
   * @param lattice every listed value is a multiple of it, and stays exact if the grid can afford
   *     that; 0 if there is none
   */
  Grid(double horizon, int cells, double lattice, Watchdog watchdog) {
    this.cells = cells;
    this.watchdog = watchdog;
    double least = horizon / (cells - 2);
    if (lattice == 0) {
      width = least;
    } else {
      width =
          lattice >= least
              ? lattice / Math.floor(lattice / least)
              : lattice * Math.ceil(least / lattice);
    }
  }

  int cells() {
    return cells;
  }

  double width() {
    return width;
  }

  /** The masses after rounding up or down. Those past the horizon may be missing. */
  double[] masses(Distribution value, boolean up) {
    DiscreteDistribution discrete = value.discrete();
    if (discrete == null) {
      return rounded(between.computeIfAbsent(value, this::roundedUp), up);
    }
    double[] masses = new double[(int) Math.min(cells, discrete.support().highest() / width + 2)];
    for (int i = 0; i < discrete.size(); i++) {
      double exact = discrete.value(i) / width;
      double cell =
          Decimals.compare(exact, Math.rint(exact)) == 0
              ? Math.rint(exact)
              : up ? Math.ceil(exact) : Math.floor(exact);
      if (cell < masses.length) {
        masses[(int) cell] += discrete.probability(i);
      }
    }
    return masses;
  }

  double[] masses(DoubleUnaryOperator cumulative, boolean up) {
    return rounded(roundedUp(cumulative), up);
  }

  private static double[] rounded(double[] upward, boolean up) {
    if (up || upward.length < 2) {
      return upward;
    }
    double[] downward = Arrays.copyOfRange(upward, 1, upward.length);
    downward[0] += upward[0];
    return downward;
  }

  /** How far off the cumulative probabilities behind the masses of a value can be. */
  double error(Distribution value) {
    return errors.getOrDefault(value, 0.0);
  }

  private double[] roundedUp(Distribution value) {
    int last = MOST_EVALUATED / 2;
    while (last < cells && value.below(0, last * width) < 1 - NEGLIGIBLE) {
      last *= 2;
    }
    if (last > MOST_EVALUATED && value.breakpoints().allMatch(each -> each.mass() == 0)) {
      double end = last * width;
      double[] knots =
          DoubleStream.concat(
                  DoubleStream.of(0, end),
                  value
                      .breakpoints()
                      .mapToDouble(Distribution.Breakpoint::value)
                      .filter(at -> at > 0 && at < end))
              .sorted()
              .distinct()
              .toArray();
      ChebyshevSpline cumulative = interpolated(value, knots);
      if (cumulative != null) {
        errors.put(value, cumulative.error());
        watchdog.check();
        double[] masses = cumulative.sampled(width, last + 1);
        for (int cell = last; cell > 0; cell--) {
          masses[cell] -= masses[cell - 1];
        }
        return masses;
      }
    }
    return roundedUp((DoubleUnaryOperator) x -> value.below(0, x));
  }

  /** Null for a distribution so irregular that interpolation would lose digits. */
  private static @Nullable ChebyshevSpline interpolated(Distribution value, double[] knots) {
    try {
      ChebyshevSpline spline = ChebyshevSpline.of(x -> value.below(0, x), knots, 0.1, 0);
      return spline.error() < 1e-12 ? spline : null;
    } catch (Declined e) {
      return null;
    }
  }

  private double[] roundedUp(DoubleUnaryOperator cumulative) {
    DoubleArrayList masses = new DoubleArrayList();
    double before = 0;
    for (int cell = 0; cell <= cells && before < 1 - NEGLIGIBLE; cell++) {
      if (cell % 4096 == 0) {
        watchdog.check();
      }
      double through = cumulative.applyAsDouble(cell * width);
      masses.add(through - before);
      before = through;
    }
    return masses.toArray();
  }
}

package org.wql.engine.numbers;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Collection;

/**
 * A unit in which a set of values are whole numbers, so that their sums compare exactly: a race
 * between 0.1 + 0.2 and 0.3 is a tie. Values with no such unit keep 13 digits of the largest.
 */
public record Ticks(double perUnit) {
  private static final double MOST = 1e14;
  private static final double TOLERANCE = 1e-15;

  /** Makes thirds, sevenths and ninths whole too, as means of a few records often are. */
  private static final double FRACTIONS = 63;

  public static Ticks of(Collection<Distribution> distributions) {
    DoubleArrayList values = new DoubleArrayList();
    double largest = 0;
    for (Distribution distribution : distributions) {
      DiscreteDistribution discrete = distribution.discrete();
      for (int i = 0; discrete != null && i < discrete.size(); i++) {
        largest = Math.max(largest, Math.abs(discrete.value(i)));
        if (!isWhole(discrete.value(i))) {
          values.add(discrete.value(i));
        }
      }
    }
    if (largest > MOST) {
      return new Ticks(Math.pow(10, Math.floor(Math.log10(MOST / largest))));
    }
    double finest = 1;
    for (double factor : new double[] {1, FRACTIONS}) {
      for (double unit = factor; unit * largest <= MOST && unit < 1e300; unit *= 10) {
        if (allWhole(values, unit)) {
          return new Ticks(unit);
        }
        finest = unit;
      }
    }
    return new Ticks(finest);
  }

  private static boolean allWhole(DoubleArrayList values, double unit) {
    for (int i = 0; i < values.size(); i++) {
      if (!isWhole(values.get(i) * unit)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) <= TOLERANCE * Math.abs(value);
  }

  /** Never 0 for a value that is not. */
  public long of(double value) {
    long ticks = Math.round(value * perUnit);
    return ticks == 0 ? (long) Math.signum(value) : ticks;
  }

  public double value(double ticks) {
    return ticks / perUnit;
  }
}

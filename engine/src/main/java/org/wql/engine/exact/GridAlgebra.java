package org.wql.engine.exact;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.wql.engine.base.Declined;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.numbers.Distribution;

/**
 * Distributions on a grid, with every value rounded down, or every value rounded up. Sums and
 * maxima never fall when a part grows, so the two results enclose the true one. They are held as
 * Fourier transforms, in which a sum or a loop costs one pass over the cells; a maximum costs three
 * transforms.
 */
final class GridAlgebra implements DistributionAlgebra<GridAlgebra.Spectrum> {
  /** A multiple of a transform; with no frequencies, a mass at 0. */
  @SuppressWarnings("ArrayRecordComponent") // Shared, never changed and never compared.
  record Spectrum(double factor, double[] real, double[] imaginary) {
    static Spectrum atZero(double mass) {
      return new Spectrum(mass, NONE, NONE);
    }

    boolean isAtZero() {
      return real.length == 0;
    }
  }

  /** Work, in passes over the cells. */
  static final int TRANSFORM = 8;

  private static final double[] NONE = {};
  private static final int WORKING_COPIES = 8;
  private static final double SLACK = 2e-10;

  private final Grid grid;
  private final boolean up;
  private final WorkBudget budget;
  private final FourierPlan fourier;
  private final double[] work;
  private double mostRounds = 1;
  private double interpolationError;
  private int kept;
  private int mostKept;

  GridAlgebra(Grid grid, boolean up, WorkBudget budget) {
    this.grid = grid;
    this.up = up;
    this.budget = budget;
    keep(WORKING_COPIES);
    fourier = FourierPlan.of(grid.cells());
    work = new double[2 * grid.cells()];
  }

  @Override
  public Spectrum of(Distribution value) {
    if (value.isConstant() && value.mean() == 0) {
      return Spectrum.atZero(1);
    }
    double[] masses = grid.masses(value, up);
    interpolationError += grid.error(value);
    return transformed(masses);
  }

  @Override
  public Spectrum ofContinuous(DoubleUnaryOperator cumulative) {
    return transformed(grid.masses(cumulative, up));
  }

  private Spectrum transformed(double[] masses) {
    IntArrayList occupied = new IntArrayList();
    for (int cell = 0;
        cell < Math.min(masses.length, grid.cells()) && occupied.size() <= FourierPlan.FEW_MASSES;
        cell++) {
      if (masses[cell] != 0) {
        occupied.add(cell);
      }
    }

    Spectrum spectrum = fresh(1);
    if (occupied.size() <= FourierPlan.FEW_MASSES) {
      budget.spend((long) occupied.size() * grid.cells() / 4);
      fourier.forwardDirectly(occupied.toArray(), masses, spectrum.real(), spectrum.imaginary());
    } else {
      budget.spend((long) TRANSFORM * grid.cells());
      fourier.forward(masses, spectrum.real(), spectrum.imaginary(), work);
    }
    return spectrum;
  }

  private double[] masses(Spectrum spectrum) {
    if (spectrum.isAtZero()) {
      double[] masses = new double[grid.cells()];
      masses[0] = spectrum.factor();
      return masses;
    }
    budget.spend((long) TRANSFORM * grid.cells());
    return fourier.inverse(spectrum.factor(), spectrum.real(), spectrum.imaginary(), work);
  }

  private Spectrum fresh(double factor) {
    budget.spend(grid.cells());
    return new Spectrum(factor, new double[grid.cells() + 1], new double[grid.cells() + 1]);
  }

  @Override
  public Spectrum scaled(Spectrum value, double factor) {
    return new Spectrum(value.factor() * factor, value.real(), value.imaginary());
  }

  @Override
  public Spectrum either(Spectrum first, Spectrum second) {
    if (first.real() == second.real()) {
      return new Spectrum(first.factor() + second.factor(), first.real(), first.imaginary());
    } else if (second.isAtZero()) {
      return either(second, first);
    }
    Spectrum sum = fresh(1);
    if (first.isAtZero()) {
      Arrays.fill(sum.real(), first.factor());
    } else {
      add(sum, first);
    }
    add(sum, second);
    return sum;
  }

  // One array is written in each loop, so that the compiler can use vector instructions.
  private static void add(Spectrum sum, Spectrum term) {
    add(sum.real(), term.factor(), term.real());
    add(sum.imaginary(), term.factor(), term.imaginary());
  }

  private static void add(double[] sum, double factor, double[] term) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += factor * term[k];
    }
  }

  @Override
  public Spectrum sequence(Spectrum first, Spectrum second) {
    if (first.isAtZero() || second.isAtZero()) {
      return first.isAtZero() ? scaled(second, first.factor()) : scaled(first, second.factor());
    }
    Spectrum product = fresh(first.factor() * second.factor());
    products(
        product.real(), first.real(), second.real(), -1, first.imaginary(), second.imaginary());
    products(
        product.imaginary(), first.real(), second.imaginary(), 1, first.imaginary(), second.real());
    return product;
  }

  private static void products(
      double[] result, double[] a, double[] b, double sign, double[] c, double[] d) {
    for (int k = 0; k < result.length; k++) {
      result[k] = a[k] * b[k] + sign * c[k] * d[k];
    }
  }

  @Override
  public Spectrum eitherOrSequence(Spectrum other, Spectrum first, Spectrum second) {
    if (other.isAtZero() || first.isAtZero() || second.isAtZero()) {
      return either(other, sequence(first, second));
    }
    // Nothing else refers to the product yet, so it can take the sum.
    Spectrum product = sequence(first, second);
    mix(product.real(), product.factor(), other.real(), other.factor());
    mix(product.imaginary(), product.factor(), other.imaginary(), other.factor());
    return new Spectrum(1, product.real(), product.imaginary());
  }

  private static void mix(double[] sum, double factor, double[] other, double otherFactor) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] = factor * sum[k] + otherFactor * other[k];
    }
  }

  @Override
  public Spectrum maximum(Spectrum first, Spectrum second) {
    double[] a = masses(first);
    double[] b = masses(second);
    double firstBelow = 0;
    double secondThrough = 0;
    for (int cell = 0; cell < a.length; cell++) {
      secondThrough += b[cell];
      b[cell] = a[cell] * secondThrough + firstBelow * b[cell];
      firstBelow += a[cell];
    }
    return transformed(b);
  }

  @Override
  public Spectrum repeated(Spectrum loop, double leaving) {
    if (loop.isAtZero()) {
      return Spectrum.atZero(1 / leaving);
    }
    mostRounds = Math.max(mostRounds, 1 / leaving);
    Spectrum rounds = fresh(1);
    for (int k = 0; k < loop.real().length; k++) {
      double real = 1 - loop.factor() * loop.real()[k];
      double imaginary = loop.factor() * loop.imaginary()[k];
      double inverse = 1 / (real * real + imaginary * imaginary);
      rounds.real()[k] = real * inverse;
      rounds.imaginary()[k] = imaginary * inverse;
    }
    return rounds;
  }

  @Override
  public void keep(int values) {
    kept += values;
    if (kept > mostKept) {
      budget.keep(16L * grid.cells() * (kept - mostKept));
      mostKept = kept;
    }
  }

  /** Of a spectrum whose whole mass is 1, and whose probabilities came with the given error. */
  TruncatedDistribution distribution(Spectrum spectrum, double error) {
    double[] masses = masses(spectrum);
    double[] values = new double[masses.length];
    double listed = 0;
    for (int cell = 0; cell < masses.length; cell++) {
      values[cell] = cell * grid.width();
      listed += masses[cell];
    }
    if (!Double.isFinite(listed)) {
      throw new Declined("A loop repeats too often for its distribution to be put on a grid.");
    }
    return new TruncatedDistribution(
        values,
        masses,
        Math.max(0, 1 - listed),
        SLACK + (1e-14 + interpolationError) * mostRounds + error);
  }
}

package org.wql.engine.exact;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;
import org.wql.engine.base.Declined;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.numbers.Distribution;

/**
 * Distributions on a grid, with every value rounded down, or every value rounded up. Sums and
 * maxima never fall when a part grows, so the two results enclose the true one.
 *
 * <p>Sums are products of Fourier transforms. The masses are damped exponentially first, so that
 * what wraps around from past the horizon is below the slack (Grübel and Hermesmeier, 1999).
 */
final class GridAlgebra implements DistributionAlgebra<GridAlgebra.Spectrum> {
  /** A multiple of a transform; with none, a mass at 0. */
  @SuppressWarnings("ArrayRecordComponent") // Shared, never changed and never compared.
  record Spectrum(double factor, double @Nullable [] transform) {}

  /** Over twice the horizon. Its half amplifies rounding errors, to about 1e-11. */
  private static final double DAMPING = 24;

  private static final int WORKING_COPIES = 8;

  private static final double SLACK = 2e-10;

  private final Grid grid;
  private final boolean up;
  private final WorkBudget budget;
  private final DoubleFFT_1D fourier;
  private final double[] damping;
  private double mostRounds = 1;
  private int kept;
  private int mostKept;

  GridAlgebra(Grid grid, boolean up, WorkBudget budget) {
    this.grid = grid;
    this.up = up;
    this.budget = budget;
    fourier = new DoubleFFT_1D(2L * grid.cells());
    damping = new double[grid.cells()];
    Arrays.setAll(damping, cell -> Math.exp(-DAMPING * cell / (2.0 * grid.cells())));
    keep(WORKING_COPIES);
  }

  @Override
  public Spectrum of(Distribution value) {
    return value.isConstant() && value.mean() == 0
        ? new Spectrum(1, null)
        : transformed(grid.masses(value, up));
  }

  @Override
  public Spectrum ofContinuous(DoubleUnaryOperator cumulative) {
    return transformed(grid.masses(cumulative, up));
  }

  private Spectrum transformed(double[] masses) {
    double[] transform = fresh();
    for (int cell = 0; cell < Math.min(masses.length, grid.cells()); cell++) {
      transform[cell] = masses[cell] * damping[cell];
    }
    budget.spend(4L * grid.cells());
    fourier.realForward(transform);
    return new Spectrum(1, transform);
  }

  private double[] masses(Spectrum spectrum) {
    double[] masses = expanded(spectrum);
    budget.spend(4L * grid.cells());
    fourier.realInverse(masses, true);
    for (int cell = 0; cell < grid.cells(); cell++) {
      masses[cell] /= damping[cell];
    }
    return Arrays.copyOf(masses, grid.cells());
  }

  private double[] fresh() {
    budget.spend(grid.cells());
    return new double[2 * grid.cells()];
  }

  private double[] expanded(Spectrum spectrum) {
    double[] sum = fresh();
    addTo(sum, spectrum);
    return sum;
  }

  /** Positions 0 and 1 hold the two real coefficients; the others pair up as complex numbers. */
  private static void addTo(double[] sum, Spectrum spectrum) {
    double[] transform = spectrum.transform();
    double factor = spectrum.factor();
    if (transform == null) {
      sum[1] += factor;
      for (int i = 0; i < sum.length; i += 2) {
        sum[i] += factor;
      }
    } else {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += factor * transform[i];
      }
    }
  }

  @Override
  public Spectrum scaled(Spectrum value, double factor) {
    return new Spectrum(value.factor() * factor, value.transform());
  }

  @Override
  public Spectrum either(Spectrum first, Spectrum second) {
    if (first.transform() == second.transform()) {
      return new Spectrum(first.factor() + second.factor(), first.transform());
    }
    double[] sum = expanded(first);
    addTo(sum, second);
    return new Spectrum(1, sum);
  }

  @Override
  public Spectrum sequence(Spectrum first, Spectrum second) {
    double[] a = first.transform();
    double[] b = second.transform();
    if (a == null || b == null) {
      return new Spectrum(first.factor() * second.factor(), a == null ? b : a);
    }
    double[] product = fresh();
    product[0] = a[0] * b[0];
    product[1] = a[1] * b[1];
    for (int i = 2; i < product.length; i += 2) {
      product[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
      product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    }
    return new Spectrum(first.factor() * second.factor(), product);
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
    if (loop.transform() == null) {
      return new Spectrum(1 / leaving, null);
    }
    mostRounds = Math.max(mostRounds, 1 / leaving);
    double[] rounds = expanded(loop);
    rounds[0] = 1 / (1 - rounds[0]);
    rounds[1] = 1 / (1 - rounds[1]);
    for (int i = 2; i < rounds.length; i += 2) {
      double real = 1 - rounds[i];
      double square = real * real + rounds[i + 1] * rounds[i + 1];
      rounds[i] = real / square;
      rounds[i + 1] /= square;
    }
    return new Spectrum(1, rounds);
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
    Arrays.setAll(values, cell -> cell * grid.width());
    double listed = Arrays.stream(masses).sum();
    if (!Double.isFinite(listed)) {
      throw new Declined("A loop repeats too often for its distribution to be put on a grid.");
    }
    return new TruncatedDistribution(
        values, masses, Math.max(0, 1 - listed), SLACK + 1e-14 * mostRounds + error);
  }
}

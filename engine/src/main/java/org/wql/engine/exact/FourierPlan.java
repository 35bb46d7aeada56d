package org.wql.engine.exact;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/**
 * The damped Fourier transform of masses on a grid, padded to twice its length. The damping keeps
 * what wraps around from past the horizon negligible (Grübel and Hermesmeier, 1999). A transform
 * has one more frequency than the grid has cells, and costs O(n log n), or O(n) for each of a few
 * masses.
 */
final class FourierPlan {
  /** Over twice the horizon. Its half amplifies rounding errors, to about 1e-11. */
  private static final double DAMPING = 24;

  /** So many masses are summed directly, which is then quicker than the fast transform. */
  static final int FEW_MASSES = 16;

  private static final int BLOCK = 512;
  private static final int LARGEST_KEPT = 1 << 17;
  private static final Map<Integer, SoftReference<FourierPlan>> KEPT = new ConcurrentHashMap<>();

  static {
    // JTransforms would start threads of its own for each query.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private final int cells;
  private final DoubleFFT_1D fourier;
  private final double[] damping;

  /** Of a quarter turn, in steps of π over the cells. */
  private final double[] cosines;

  private FourierPlan(int cells) {
    this.cells = cells;
    fourier = new DoubleFFT_1D(2L * cells);
    damping = new double[cells];
    Arrays.setAll(damping, cell -> Math.exp(-DAMPING * cell / (2.0 * cells)));
    cosines = new double[cells / 2 + 1];
    Arrays.setAll(cosines, step -> Math.sin(Math.PI * (cells - 2 * step) / (2.0 * cells)));
  }

  /** For a power of two. Plans never change, so threads share them. */
  static FourierPlan of(int cells) {
    SoftReference<FourierPlan> known = KEPT.get(cells);
    FourierPlan plan = known == null ? null : known.get();
    if (plan == null) {
      plan = new FourierPlan(cells);
      if (cells <= LARGEST_KEPT) {
        KEPT.put(cells, new SoftReference<>(plan));
      }
    }
    return plan;
  }

  /**
   * Fills the zeroed parts of a transform.
   *
   * @param work twice as long as the grid
   */
  void forward(double[] masses, double[] real, double[] imaginary, double[] work) {
    int length = Math.min(masses.length, cells);
    for (int cell = 0; cell < length; cell++) {
      work[cell] = masses[cell] * damping[cell];
    }
    Arrays.fill(work, length, work.length, 0);
    fourier.realForward(work);
    real[0] = work[0];
    real[cells] = work[1];
    for (int k = 1; k < cells; k++) {
      real[k] = work[2 * k];
      imaginary[k] = work[2 * k + 1];
    }
  }

  /**
   * As {@link #forward}, for the masses in some cells. Each block of frequencies turns one table.
   */
  void forwardDirectly(int[] occupied, double[] masses, double[] real, double[] imaginary) {
    double[][] cos = new double[occupied.length][BLOCK];
    double[][] sin = new double[occupied.length][BLOCK];
    for (int i = 0; i < occupied.length; i++) {
      for (int k = 0; k < BLOCK; k++) {
        cos[i][k] = cosine((long) occupied[i] * k);
        sin[i][k] = cosine((long) occupied[i] * k + cells / 2);
      }
    }
    double[] blockReal = new double[BLOCK];
    double[] blockImaginary = new double[BLOCK];
    for (int first = 0; first <= cells; first += BLOCK) {
      Arrays.fill(blockReal, 0);
      Arrays.fill(blockImaginary, 0);
      for (int i = 0; i < occupied.length; i++) {
        double mass = masses[occupied[i]] * damping[occupied[i]];
        long turn = (long) occupied[i] * first;
        addTurned(
            mass * cosine(turn),
            mass * cosine(turn + cells / 2),
            cos[i],
            sin[i],
            blockReal,
            blockImaginary);
      }
      System.arraycopy(blockReal, 0, real, first, Math.min(BLOCK, cells + 1 - first));
      System.arraycopy(blockImaginary, 0, imaginary, first, Math.min(BLOCK, cells + 1 - first));
    }
  }

  private static void addTurned(
      double a, double b, double[] cos, double[] sin, double[] real, double[] imaginary) {
    for (int k = 0; k < real.length; k++) {
      real[k] += a * cos[k] - b * sin[k];
    }
    for (int k = 0; k < real.length; k++) {
      imaginary[k] += a * sin[k] + b * cos[k];
    }
  }

  private double cosine(long steps) {
    int within = (int) (steps & (2 * cells - 1));
    int half = Math.min(within, 2 * cells - within);
    return half <= cells / 2 ? cosines[half] : -cosines[cells - half];
  }

  /** The masses of a multiple of a transform. */
  double[] inverse(double factor, double[] real, double[] imaginary, double[] work) {
    work[0] = real[0];
    work[1] = real[cells];
    for (int k = 1; k < cells; k++) {
      work[2 * k] = real[k];
      work[2 * k + 1] = imaginary[k];
    }
    fourier.realInverse(work, true);
    double[] masses = new double[cells];
    for (int cell = 0; cell < cells; cell++) {
      masses[cell] = factor * work[cell] / damping[cell];
    }
    return masses;
  }
}

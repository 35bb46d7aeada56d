package org.wql.benchmark;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Times repeated calls of one piece of work, in windows. */
final class Stopwatch<T> {
  private static final double WINDOW_SECONDS = 0.25;
  private static final double LONGEST_WARM_UP = 10;

  /** A call this long has warmed itself up. */
  private static final double LONG_CALL = 2;

  private static final double LONG_ENOUGH_ALONE = 15;

  /** Java compiles a method fully only after thousands of calls, so quick work needs this many. */
  private static final int QUICK_CALLS = 20_000;

  private static final double QUICK = 1e-3;
  private static final int STEADY_WINDOWS = 3;
  private static final double NOTICEABLE = 0.03;
  private static final double COMPILER_SHARE = 0.1;

  private final Callable<T> work;
  private final Timing<T> first;
  private final List<Double> windows = new ArrayList<>();
  private long calls;

  /** Makes the first call. */
  Stopwatch(Callable<T> work) throws Exception {
    this.work = work;
    first = Timing.once(work);
  }

  boolean isLong() {
    return first.seconds() > LONG_CALL;
  }

  /** Repeats the work until it has stopped getting quicker and the compiler is nearly idle. */
  void warmUp(double leastSeconds) throws Exception {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long began = System.nanoTime();
    double best = first.seconds();
    int steady = 0;
    while (best < LONG_CALL
        && Timing.since(began) < Math.max(LONGEST_WARM_UP, leastSeconds)
        && (steady < STEADY_WINDOWS
            || Timing.since(began) < leastSeconds
            || (best < QUICK && calls < QUICK_CALLS))) {
      long start = System.nanoTime();
      long compiled = compiler.getTotalCompilationTime();
      double seconds = window();
      boolean compiling =
          (double) (compiler.getTotalCompilationTime() - compiled) / 1e3
              > COMPILER_SHARE * Timing.since(start);
      steady = compiling || seconds < best * (1 - NOTICEABLE) ? 0 : steady + 1;
      best = Math.min(best, seconds);
    }
  }

  /** Adds a window to those that count. */
  void measure() throws Exception {
    if (first.seconds() < LONG_ENOUGH_ALONE) {
      windows.add(window());
    }
  }

  /** The median of its calls. */
  private double window() throws Exception {
    List<Double> times = new ArrayList<>();
    long began = System.nanoTime();
    do {
      long start = System.nanoTime();
      work.call();
      times.add(Timing.since(start));
      calls++;
    } while (Timing.since(began) < WINDOW_SECONDS);
    return Timing.median(times);
  }

  /** The median of the windows, with the memory of one more call unless calls are long. */
  Timing<T> result() throws Exception {
    if (windows.isEmpty()) {
      return first;
    }
    double seconds = Timing.median(windows);
    Timing<T> last = seconds > LONG_CALL ? first : Timing.once(work);
    return new Timing<>(last.answer(), first.seconds(), seconds, last.bytes());
  }
}

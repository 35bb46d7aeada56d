package org.wql.benchmark;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * How long some work takes, and what it answers.
 *
 * @param seconds the median of the later half of its calls
 * @param bytes how far the heap rises during one call; for a process, its peak resident size
 */
record Timing<T>(T answer, double firstSeconds, double seconds, long bytes) {
  private static final double BUDGET_SECONDS = 4;
  private static final double LONG_ENOUGH_ALONE = 15;
  private static final long HEAP_RESOLUTION = 128 * 1024;

  static <T> Timing<T> of(Callable<T> work) throws Exception {
    return of(work, BUDGET_SECONDS);
  }

  /** Repeats the work for this long, unless one call is so slow that warming up does not matter. */
  static <T> Timing<T> of(Callable<T> work, double budgetSeconds) throws Exception {
    Timing<T> first = once(work);
    if (first.seconds > LONG_ENOUGH_ALONE) {
      return first;
    }
    List<Double> times = new ArrayList<>();
    long began = System.nanoTime();
    while (first.seconds < budgetSeconds && since(began) < budgetSeconds) {
      long start = System.nanoTime();
      work.call();
      times.add(since(start));
    }
    Timing<T> last = once(work);
    times.add(last.seconds);
    return new Timing<>(
        last.answer,
        first.seconds,
        median(times.subList(times.size() / 2, times.size())),
        last.bytes);
  }

  static <T> Timing<T> once(Callable<T> work) throws Exception {
    List<MemoryPoolMXBean> heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .toList();
    System.gc();
    heap.forEach(MemoryPoolMXBean::resetPeakUsage);
    long before = heap.stream().mapToLong(pool -> pool.getUsage().getUsed()).sum();
    long start = System.nanoTime();
    T answer = work.call();
    double seconds = since(start);
    long peak = heap.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum();
    return new Timing<>(answer, seconds, seconds, Math.max(HEAP_RESOLUTION, peak - before));
  }

  /** The same work, known to take this long. */
  Timing<T> taking(double otherSeconds) {
    return new Timing<>(answer, otherSeconds, otherSeconds, bytes);
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get((values.size() - 1) / 2);
  }

  static double since(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}

package org.wql.benchmark;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;
import java.util.concurrent.Callable;

/**
 * How long some work takes, and what it answers.
 *
 * @param seconds of one call, once that time is steady
 * @param bytes how far the heap rises during one call; for a process, its peak resident size
 */
record Timing<T>(T answer, double firstSeconds, double seconds, long bytes) {
  private static final int WINDOWS = 3;
  private static final long HEAP_RESOLUTION = 128 * 1024;

  static <T> Timing<T> of(Callable<T> work) throws Exception {
    return of(work, 0);
  }

  /** Of work that has no peer to take turns with. */
  static <T> Timing<T> of(Callable<T> work, double leastWarmUpSeconds) throws Exception {
    Stopwatch<T> stopwatch = new Stopwatch<>(work);
    stopwatch.warmUp(leastWarmUpSeconds);
    for (int window = 0; window < (stopwatch.isLong() ? 1 : WINDOWS); window++) {
      stopwatch.measure();
    }
    return stopwatch.result();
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

  /** This timing of work that an earlier one had already warmed up. */
  Timing<T> firstCalledAs(Timing<?> earlier) {
    return new Timing<>(answer, earlier.firstSeconds, seconds, bytes);
  }

  Timing<String> withoutAnswer() {
    return new Timing<>("", firstSeconds, seconds, bytes);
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

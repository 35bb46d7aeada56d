package org.wql.engine.discovery;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.sorting.IndirectSort;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Splits the waits before a pool's steps into what its queue and shifts explain and an extraneous
 * delay (Chapela-Campa and Dumas, 2024), and tests the split on the log.
 *
 * <p>A step that started while a unit stood free shows its delay exactly. One that started as soon
 * as a unit came free only bounds it, and takes that of a like step within those bounds. The test
 * sends the log's own steps through the pool, with their delays shuffled, and compares how long
 * they stay. It costs n log n for n steps.
 */
final class PoolFit {
  private static final double MOST_ERROR = 0.15;

  /** The share of the work that may have been done by more units than the pool has. */
  private static final double MOST_EXCESS = 0.05;

  /** The least that delays may be shrunk to, where they would else run into closed hours twice. */
  private static final double LEAST_SCALE = 0.6;

  /** A unit that is free for less than this share of a mean step only changes over. */
  private static final double CHANGEOVER = 0.05;

  final WeekSlots units;
  final boolean overtime;

  /** For each step, its seconds of work, and of delay before it. */
  final double[] work;

  final double[] delay;

  private final PoolSteps pool;
  private final DoubleArrayList freeFrom = new DoubleArrayList();
  private final DoubleArrayList freeTo = new DoubleArrayList();
  private final SplittableRandom random = new SplittableRandom(1);
  private double excess;
  private final boolean reproduces;

  PoolFit(PoolSteps pool, WeekSlots units, boolean overtime) {
    this.pool = pool;
    this.units = units;
    this.overtime = overtime;
    work = new double[pool.size()];
    delay = new double[pool.size()];
    Arrays.setAll(work, i -> Math.min(held(i), pool.end[i] - pool.start[i] - pool.suspended[i]));
    findFreeTimes();
    pool.alike.forEach(this::findDelays);
    reproduces = excess <= MOST_EXCESS * Arrays.stream(work).sum() && calibrate();
  }

  /** Whether the pool, with these delays, keeps its steps as long as the log's did. */
  boolean reproduces() {
    return reproduces;
  }

  /** The seconds that steps spent neither working nor in a delay. */
  double queued() {
    return Math.max(0, stay() - Arrays.stream(work).sum() - Arrays.stream(delay).sum());
  }

  /** The share of the time without work that the pool explains; 1 where there is next to none. */
  double explained() {
    double delays = Arrays.stream(delay).sum();
    return delays <= 0.02 * stay() ? 1 : queued() / (queued() + delays);
  }

  private double stay() {
    return IntStream.range(0, pool.size()).mapToDouble(i -> pool.end[i] - pool.ready[i]).sum();
  }

  private double held(int i) {
    return overtime ? pool.end[i] - pool.start[i] : units.openBetween(pool.start[i], pool.end[i]);
  }

  private void findFreeTimes() {
    double shortest = Math.max(1, CHANGEOVER * Arrays.stream(work).average().orElseThrow());
    pool.sweep(
        (from, to, busy) -> {
          for (double now = from; now < to; ) {
            double next = Math.min(to, units.nextChange(now));
            int there = units.unitsAt(now);
            int last = freeTo.size() - 1;
            if (busy >= there) {
              excess += there == 0 ? 0 : (busy - there) * (next - now);
            } else if (last >= 0 && freeTo.get(last) == now) {
              freeTo.set(last, next);
            } else if (last >= 0 && freeTo.get(last) - freeFrom.get(last) < shortest) {
              freeFrom.set(last, now);
              freeTo.set(last, next);
            } else {
              freeFrom.add(now);
              freeTo.add(next);
            }
            now = next;
          }
        });
  }

  /** The last instant up to this one at which a unit had been standing free. */
  private double lastFree(double instant) {
    int found = Arrays.binarySearch(freeFrom.buffer, 0, freeFrom.size(), instant);
    int before = found >= 0 ? found - 1 : -found - 2;
    return before < 0 ? Double.NEGATIVE_INFINITY : Math.min(instant, freeTo.get(before));
  }

  private void findDelays(int[] alike) {
    for (int i : alike) {
      delay[i] = Math.max(0, lastFree(pool.start[i]) - pool.ready[i]);
    }
    IntPredicate known = i -> delay[i] >= pool.start[i] - pool.ready[i];
    double[] exact =
        Arrays.stream(alike).filter(known).mapToDouble(i -> delay[i]).sorted().toArray();
    for (int i : alike) {
      int from = countBelow(exact, delay[i]);
      int to = countBelow(exact, Math.nextUp(pool.start[i] - pool.ready[i]));
      if (!known.test(i) && from < to) {
        delay[i] = exact[random.nextInt(from, to)];
      }
      delay[i] += held(i) - work[i];
    }
  }

  private static int countBelow(double[] sorted, double bound) {
    int low = 0;
    for (int high = sorted.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < bound) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Shrinks the delays by what the pool would count a second time. */
  private boolean calibrate() {
    double[] shuffled = delay.clone();
    for (int[] alike : pool.alike) {
      for (int i = 1; i < alike.length; i++) {
        int other = alike[random.nextInt(i + 1)];
        double moved = shuffled[other];
        shuffled[other] = shuffled[alike[i]];
        shuffled[alike[i]] = moved;
      }
    }
    double observed = stay();
    double delays = Arrays.stream(delay).sum();
    double scale = 1;
    double surplus = replayedStay(shuffled, scale) - observed;
    for (int round = 0; round < 3 && surplus > 0.03 * observed && delays > 0; round++) {
      scale = Math.max(LEAST_SCALE, scale - surplus / delays);
      surplus = replayedStay(shuffled, scale) - observed;
    }
    for (int i = 0; i < delay.length; i++) {
      delay[i] *= scale;
    }
    return Math.abs(surplus) <= MOST_ERROR * observed;
  }

  /** The total time from ready to end, when the steps are served in the order of their coming. */
  private double replayedStay(double[] delays, double scale) {
    double[] due = new double[delays.length];
    Arrays.setAll(due, i -> pool.ready[i] + scale * delays[i]);
    PriorityQueue<Double> running = new PriorityQueue<>();
    double now = Double.NEGATIVE_INFINITY;
    double stay = 0;
    for (int i : IndirectSort.mergesort(0, due.length, (a, b) -> Double.compare(due[a], due[b]))) {
      now = Math.max(now, due[i]);
      while (running.size() >= units.unitsAt(now)) {
        double change = running.isEmpty() || running.element() > now ? units.nextChange(now) : now;
        now =
            running.isEmpty() || running.element() > change
                ? change
                : Math.max(now, running.remove());
      }
      double end = overtime ? now + work[i] : units.after(now, work[i]);
      running.add(end);
      stay += end - pool.ready[i];
    }
    return stay;
  }
}

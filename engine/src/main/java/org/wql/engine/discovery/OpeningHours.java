package org.wql.engine.discovery;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the times of the week at which something happens. A stretch is closed only if it is nearly
 * empty where many events would be expected, so that few events give wide hours.
 */
final class OpeningHours {
  /** So many events must be missing from a stretch. */
  private static final double MISSED = 10;

  /** The share of the usual events that a closed stretch may still have. */
  private static final double STRAY = 0.04;

  private final double[] counts = new double[WeekSlots.PER_WEEK];
  private final boolean[] open = new boolean[WeekSlots.PER_WEEK];
  private final double[] wanted = new double[WeekSlots.PER_WEEK];
  private final int shortestUnprovenBreak;

  private OpeningHours(int shortestUnprovenBreak) {
    this.shortestUnprovenBreak = shortestUnprovenBreak;
    Arrays.fill(open, true);
  }

  /**
   * One unit in each open slot.
   *
   * @param demands instants at which something would have happened if it were open; they prove a
   *     break that is shorter than the given seconds
   */
  static WeekSlots of(double[] events, double[] demands, double shortestUnprovenBreak) {
    OpeningHours hours =
        new OpeningHours((int) Math.ceil(shortestUnprovenBreak / WeekSlots.SECONDS));
    Arrays.stream(events).forEach(instant -> hours.counts[WeekSlots.slot(instant)]++);
    Arrays.stream(demands).forEach(instant -> hours.wanted[WeekSlots.slot(instant)]++);
    DoubleSummaryStatistics span = Arrays.stream(events).summaryStatistics();
    double days = (span.getMax() - span.getMin()) / WeekSlots.DAY;
    if (days >= 2) {
      hours.closeTimesOfDay();
    }
    if (days >= 7) {
      hours.closeDays();
      hours.closePartsOfDays();
    }
    return new WeekSlots(
        slot -> hours.open[slot] || hours.counts[slot] > events.length / 2.0 ? 1 : 0);
  }

  private static double[] byTimeOfDay(double[] bySlot) {
    double[] sums = new double[WeekSlots.PER_DAY];
    for (int slot = 0; slot < bySlot.length; slot++) {
      sums[slot % WeekSlots.PER_DAY] += bySlot[slot];
    }
    return sums;
  }

  /** The count in the slot of a typical event, less that event itself. */
  private static double usual(double[] counts) {
    double all = Arrays.stream(counts).sum();
    return all == 0 ? 0 : Arrays.stream(counts).map(n -> n * (n - 1)).sum() / all;
  }

  private void closeTimesOfDay() {
    double[] seen = byTimeOfDay(counts);
    double usual = usual(seen);
    boolean[] closed = closed(seen, slot -> usual, byTimeOfDay(wanted));
    for (int slot = 0; slot < open.length; slot++) {
      open[slot] = !closed[slot % WeekSlots.PER_DAY];
    }
  }

  private void closeDays() {
    double[] seen = new double[7];
    for (int slot = 0; slot < counts.length; slot++) {
      seen[slot / WeekSlots.PER_DAY] += counts[slot];
    }
    double usual = usual(seen);
    for (int slot = 0; slot < open.length; slot++) {
      open[slot] &= usual < MISSED / 2 || seen[slot / WeekSlots.PER_DAY] > STRAY * usual / 4;
    }
  }

  private void closePartsOfDays() {
    double[] seen = byTimeOfDay(counts);
    double[] days =
        byTimeOfDay(
            IntStream.range(0, open.length).mapToDouble(slot -> open[slot] ? 1 : 0).toArray());
    boolean[] closed =
        closed(
            counts,
            slot -> open[slot] ? seen[slot % seen.length] / days[slot % seen.length] : 0,
            wanted);
    for (int slot = 0; slot < open.length; slot++) {
      open[slot] &= !closed[slot];
    }
  }

  /** The runs of nearly empty slots, on a circle, from which enough events are missing. */
  private boolean[] closed(double[] seen, IntToDoubleFunction expected, double[] demands) {
    int size = seen.length;
    boolean[] closed = new boolean[size];
    IntPredicate quiet = slot -> seen[slot % size] <= STRAY * expected.applyAsDouble(slot % size);
    int anchor = IntStream.range(0, size).filter(quiet.negate()).findFirst().orElse(-1);
    for (int from = anchor + 1; anchor >= 0 && from < anchor + size; from++) {
      int to = from;
      double missed = 0;
      double demanded = 0;
      int length = 0;
      for (; quiet.test(to); to++) {
        missed += expected.applyAsDouble(to % size);
        demanded += demands[to % size];
        length += expected.applyAsDouble(to % size) > 0 ? 1 : 0;
      }
      boolean proven = length >= shortestUnprovenBreak || (length > 1 && demanded >= MISSED);
      for (; from < to; from++) {
        closed[from % size] = missed >= MISSED && proven;
      }
    }
    return closed;
  }
}

package org.wql.engine.discovery;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds when a pool is open, and how many units it has then. */
final class ShiftMiner {
  private static final double SHORTEST_UNPROVEN_BREAK = 3 * 3600;

  /** A member is away from a time at which it would else have started so many steps. */
  private static final double MISSED = 9;

  /** A head count this close to the largest differs from it by chance. */
  private static final double FULL = 0.92;

  private static final int SLOTS_PER_HOUR = 4;
  private static final int HOURS = 24;

  /** So many steps must have waited through closed hours to show when these begin. */
  private static final int LEAST_HELD_OVER = 3;

  /** The slots after its usual hours in which a pool's few steps still belong to that day. */
  private static final int LONGEST_TAIL = 3 * SLOTS_PER_HOUR;

  /** One unit whenever the pool is open. */
  final WeekSlots hours;

  /** Whether steps go on after closing, and are not taken up again at the next opening. */
  final boolean overtime;

  private final PoolSteps pool;

  ShiftMiner(PoolSteps pool) {
    this.pool = pool;
    WeekSlots starting = OpeningHours.of(pool.start, pool.ready, SHORTEST_UNPROVEN_BREAK);
    int finished = 0;
    int resumed = 0;
    for (int i = 0; i < pool.size(); i++) {
      double closing = starting.nextChange(pool.start[i]);
      if (starting.unitsAt(pool.start[i]) > 0 && pool.end[i] > closing) {
        finished += pool.end[i] < starting.nextChange(closing) ? 1 : 0;
        resumed += pool.end[i] < starting.nextChange(closing) ? 0 : 1;
      }
    }
    int heldOver = 0;
    for (int i = 0; i < pool.size(); i++) {
      double closed =
          pool.end[i] - pool.ready[i] - starting.openBetween(pool.ready[i], pool.end[i]);
      heldOver += closed > SHORTEST_UNPROVEN_BREAK ? 1 : 0;
    }
    boolean closingSeen = heldOver >= LEAST_HELD_OVER || resumed >= LEAST_HELD_OVER;
    overtime = closingSeen && finished > 4 * resumed;
    double[] events =
        DoubleStream.concat(
                Arrays.stream(pool.start),
                IntStream.range(0, pool.size())
                    .mapToDouble(i -> Math.max(pool.start[i], pool.end[i] - 1)))
            .toArray();
    WeekSlots working = OpeningHours.of(events, pool.ready, SHORTEST_UNPROVEN_BREAK);
    hours = overtime ? starting : closingSeen ? working : widened(working, events);
  }

  /**
   * Where work is never left overnight, the log only shows that the pool closes after its latest
   * step. It is taken to close on the next full hour, on every day.
   */
  private static WeekSlots widened(WeekSlots hours, double[] events) {
    IntUnaryOperator sinceClosing =
        slot ->
            IntStream.range(0, LONGEST_TAIL)
                .filter(back -> hours.units(Math.floorMod(slot - back, WeekSlots.PER_WEEK)) > 0)
                .findFirst()
                .orElse(-1);
    int[] late = IntStream.range(0, WeekSlots.PER_WEEK).map(sinceClosing).toArray();
    int tail = Arrays.stream(events).mapToInt(event -> late[WeekSlots.slot(event)]).max().orElse(0);
    return new WeekSlots(
        slot ->
            IntStream.rangeClosed(slot - slot % SLOTS_PER_HOUR, slot)
                    .anyMatch(each -> late[each] >= 0 && late[each] <= tail)
                ? 1
                : 0);
  }

  /** The members who work at each time of the week, each by the share of the log that it stayed. */
  WeekSlots headCount() {
    double[][] byHour = new double[pool.members + 1][HOURS];
    double[][] byDay = new double[pool.members + 1][7];
    int[] first = new int[pool.members];
    int[] last = new int[pool.members];
    int[] steps = new int[pool.members];
    for (int i = 0; i < pool.size(); i++) {
      int member = pool.member[i];
      if (member >= 0) {
        int slot = WeekSlots.slot(pool.start[i]);
        for (int row : new int[] {member, pool.members}) {
          byHour[row][slot / SLOTS_PER_HOUR % HOURS]++;
          byDay[row][slot / WeekSlots.PER_DAY]++;
        }
        first[member] = steps[member]++ == 0 ? i : first[member];
        last[member] = i;
      }
    }
    double[] present = new double[7 * HOURS];
    for (int member = 0; member < pool.members; member++) {
      // The range of n uniform draws falls short of their interval by 2 of its n + 1 gaps.
      double range = (last[member] - first[member] + 1.0) / pool.size();
      double stay = Math.min(1, range * (steps[member] + 1) / Math.max(1, steps[member] - 1));
      boolean[] hourAway = away(byHour[member], byHour[pool.members]);
      boolean[] dayAway = away(byDay[member], byDay[pool.members]);
      for (int hour = 0; hour < present.length; hour++) {
        present[hour] += hourAway[hour % HOURS] || dayAway[hour / HOURS] ? 0 : stay;
      }
    }
    double most = Arrays.stream(present).max().orElseThrow();
    double[] units =
        Arrays.stream(present).map(count -> count >= FULL * most ? most : count).toArray();
    return new WeekSlots(
        slot -> hours.units(slot) * (int) Math.max(1, Math.round(units[slot / SLOTS_PER_HOUR])));
  }

  /** The runs, on a circle, in which a member started nothing although its pool started much. */
  private static boolean[] away(double[] own, double[] all) {
    double share = Arrays.stream(own).sum() / Arrays.stream(all).sum();
    boolean[] away = new boolean[own.length];
    for (int from = 0; from < own.length; from++) {
      double missed = 0;
      int to = from;
      for (; own[to % own.length] == 0; to++) {
        missed += share * all[to % own.length];
      }
      for (int i = from; i < to && missed >= MISSED; i++) {
        away[i % own.length] = true;
      }
    }
    return away;
  }

  /**
   * The most steps that are under way when one starts, by the hour of the day, with the weekend
   * apart. That is the pool's size where units are not named, or not tied to a shift.
   */
  WeekSlots concurrency() {
    int[] peak = new int[2 * WeekSlots.PER_DAY];
    IntUnaryOperator cell =
        slot -> (slot < 5 * WeekSlots.PER_DAY ? 0 : HOURS) + slot / SLOTS_PER_HOUR % HOURS;
    PriorityQueue<Double> running = new PriorityQueue<>();
    for (int i = 0; i < pool.size(); i++) {
      while (!running.isEmpty() && running.element() <= pool.start[i]) {
        running.remove();
      }
      running.add(pool.end[i]);
      int at = cell.applyAsInt(WeekSlots.slot(pool.start[i]));
      peak[at] = Math.max(peak[at], running.size());
    }
    return new WeekSlots(slot -> hours.units(slot) * Math.max(1, peak[cell.applyAsInt(slot)]));
  }
}

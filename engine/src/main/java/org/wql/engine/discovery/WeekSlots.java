package org.wql.engine.discovery;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.wql.engine.model.Resource;
import org.wql.engine.model.WeeklySchedule;

/**
 * A number of units for each quarter of an hour of the week. Its instants are seconds on a local
 * clock that starts on a Monday at 00:00.
 */
final class WeekSlots {
  static final int SECONDS = 900;
  static final int PER_DAY = 96;
  static final int PER_WEEK = 7 * PER_DAY;
  static final double DAY = SECONDS * PER_DAY;
  static final double WEEK = 7 * DAY;

  private final int[] units;

  /** For each slot, the open ones before it in the week. */
  private final int[] openBefore = new int[PER_WEEK + 1];

  private final int[] openSlots;

  /** At least one slot must have a unit. */
  WeekSlots(IntUnaryOperator unitsInSlot) {
    units = IntStream.range(0, PER_WEEK).map(unitsInSlot).toArray();
    openSlots = IntStream.range(0, PER_WEEK).filter(slot -> units[slot] > 0).toArray();
    for (int slot = 0; slot < PER_WEEK; slot++) {
      openBefore[slot + 1] = openBefore[slot] + Math.min(1, units[slot]);
    }
  }

  /** What to add to an instant in seconds since 1970, a Thursday, to get to the local clock. */
  static double shift(double instant, ZoneId zone) {
    return 3 * DAY
        + zone.getRules().getOffset(Instant.ofEpochSecond((long) instant)).getTotalSeconds();
  }

  static int slot(double instant) {
    return Math.floorMod((long) Math.floor(instant / SECONDS), PER_WEEK);
  }

  int units(int slot) {
    return units[slot];
  }

  int unitsAt(double instant) {
    return units[slot(instant)];
  }

  /** The next instant at which the units change; infinite if they never do. */
  double nextChange(double instant) {
    int slot = slot(instant);
    for (int ahead = 1; ahead < PER_WEEK; ahead++) {
      if (units[(slot + ahead) % PER_WEEK] != units[slot]) {
        return (Math.floor(instant / SECONDS) + ahead) * SECONDS;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The seconds with a unit between two instants. */
  double openBetween(double from, double to) {
    return Math.max(0, openUntil(to) - openUntil(from));
  }

  private double openUntil(double instant) {
    int slot = slot(instant);
    double slots = Math.floor(instant / WEEK) * openSlots.length + openBefore[slot];
    return slots * SECONDS
        + (units[slot] > 0 ? instant - Math.floor(instant / SECONDS) * SECONDS : 0);
  }

  /** When so many open seconds after an instant are over. */
  double after(double instant, double openSeconds) {
    double target = openUntil(instant) + openSeconds;
    long slots = (long) Math.ceil(target / SECONDS) - 1;
    double week = WEEK * Math.floorDiv(slots, openSlots.length);
    double slot = openSlots[Math.floorMod(slots, openSlots.length)];
    return Math.max(instant, week + (slot - slots) * SECONDS + target);
  }

  /** A shift for each number of units. */
  List<Resource.Shift> shifts() {
    return Arrays.stream(units)
        .filter(level -> level > 0)
        .distinct()
        .mapToObj(level -> new Resource.Shift(level, schedule(slot -> units[slot] == level)))
        .toList();
  }

  static WeeklySchedule schedule(IntPredicate inSlot) {
    return new WeeklySchedule(
        IntStream.range(0, PER_WEEK)
            .filter(inSlot)
            .mapToObj(
                slot ->
                    new WeeklySchedule.Period(1000L * SECONDS * slot, 1000L * SECONDS * (slot + 1)))
            .toList());
  }
}

package org.wql.engine.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * A pool of people, machines or beds that are alike.
 *
 * @param shifts they add up where they overlap
 * @param payPerHour what one unit costs for an hour of work; 0 for none
 * @param payImported whether the pay came with a diagram, so that a cost given later replaces it
 * @param overtime whether a unit finishes its step when its shift ends
 */
public record Resource(
    String name, List<Shift> shifts, double payPerHour, boolean payImported, boolean overtime) {
  public static final int MOST_UNITS = 1_000_000;

  /** So many units are there at these times. */
  public record Shift(int units, WeeklySchedule during) {
    public Shift {
      requireUnits(units);
    }
  }

  public Resource {
    shifts = List.copyOf(shifts);
    if (name.isEmpty() || shifts.isEmpty()) {
      throw new WqlException(ErrorCode.VALUE, "A resource needs a name and a size.");
    } else if (!(payPerHour >= 0) || Double.isInfinite(payPerHour)) {
      throw new WqlException(
          ErrorCode.VALUE,
          "The pay of \"%s\" must be 0 or more, but is %s.".formatted(name, payPerHour));
    }
    requireUnits((long) WeeklyProfile.sum(shifts, Shift::units, Shift::during).max());
  }

  /** A resource with no pay and no overtime. */
  public Resource(String name, List<Shift> shifts) {
    this(name, shifts, 0, false, false);
  }

  private static void requireUnits(long units) {
    if (units < 0 || units > MOST_UNITS) {
      throw new WqlException(
          ErrorCode.VALUE,
          "A resource has from 0 to %d units, not %d.".formatted(MOST_UNITS, units));
    }
  }

  /** The units on shift over the week. */
  public WeeklyProfile profile() {
    return WeeklyProfile.sum(shifts, Shift::units, Shift::during);
  }

  /** The most units that are there at once. */
  public int size() {
    return (int) profile().max();
  }

  public Resource withShifts(List<Shift> newShifts) {
    return new Resource(name, newShifts, payPerHour, payImported, overtime);
  }

  public Resource withPay(double perHour, boolean imported) {
    return new Resource(name, shifts, perHour, imported, overtime);
  }

  public Resource withOvertime(boolean allowed) {
    return new Resource(name, shifts, payPerHour, payImported, allowed);
  }

  /**
   * With so many units more whenever it is open, and never fewer than none. One that has no units
   * is open during its shifts.
   */
  public Resource resized(int change) {
    if (change == 0) {
      return this;
    }
    boolean empty = size() == 0;
    Map<Integer, List<WeeklySchedule.Period>> byUnits = new LinkedHashMap<>();
    for (WeeklyProfile.Level step :
        (empty ? WeeklyProfile.sum(shifts, shift -> 1, Shift::during) : profile()).steps()) {
      if (step.level() > 0) {
        int units = (int) Math.max(0, (empty ? 0 : step.level()) + change);
        byUnits.computeIfAbsent(units, key -> new ArrayList<>()).add(step.period());
      }
    }
    return withShifts(
        byUnits.entrySet().stream()
            .map(entry -> new Shift(entry.getKey(), new WeeklySchedule(entry.getValue())))
            .toList());
  }
}

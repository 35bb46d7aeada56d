package org.wql.engine.events;

import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.wql.engine.model.Resource;
import org.wql.engine.model.WeeklyProfile;

/**
 * The units of one resource during a simulation. Idle units are kept in the order in which they
 * became idle, as ranges of their numbers, so that a large pool costs only what it uses.
 */
public final class ResourcePool {
  /** Units with consecutive numbers that have been idle since the same instant. */
  private static final class UnitRange {
    int first;
    int count;
    final double since;

    UnitRange(int first, int count, double since) {
      this.first = first;
      this.count = count;
      this.since = since;
    }
  }

  final Resource resource;
  final WeeklyProfile profile;
  final ProfileCursor shifts;

  /** Whether a step is interrupted when the shift of its unit ends. */
  final boolean interrupts;

  /** The queues of the steps that can use it. */
  final List<WaitingLine> lines = new ArrayList<>();

  /** If it interrupts, the steps that work with it, in the order of their start. */
  final Set<ResourceRequest> working = new LinkedHashSet<>();

  private final EventQueue clock;
  private final Deque<UnitRange> idle = new ArrayDeque<>();
  private final Deque<UnitRange> offShift = new ArrayDeque<>();
  private final TimeIntegral busy = new TimeIntegral();
  private final TimeIntegral onShift = new TimeIntegral();
  private int idleUnits;

  ResourcePool(Resource resource, ZonedDateTime start, EventQueue clock) {
    this.resource = resource;
    this.clock = clock;
    profile = resource.profile();
    shifts = new ProfileCursor(profile, start);
    interrupts = !profile.isConstant() && !resource.overtime();
    offShift.add(new UnitRange(1, (int) profile.max(), 0));
    changeShift();
  }

  public String name() {
    return resource.name();
  }

  /** The time that its units have worked or been held so far, overtime included. */
  public double busySeconds() {
    return busy.seconds(clock.now());
  }

  public double shiftSeconds() {
    return onShift.seconds(clock.now());
  }

  /**
   * The time that steps have waited for it so far. A step's wait is shared among its alternatives.
   */
  public double queueSeconds() {
    return lines.stream()
        .mapToDouble(line -> line.share(this) * line.length.seconds(clock.now()))
        .sum();
  }

  /** The steps that wait for it now, shared likewise. */
  public double queueLength() {
    return lines.stream().mapToDouble(line -> line.share(this) * line.length.count()).sum();
  }

  int idleUnits() {
    return idleUnits;
  }

  /** Since when the unit that is idle longest has been so. */
  double idleSince() {
    return idle.getFirst().since;
  }

  /** Whether more units are at work than are on shift. */
  boolean isOverstaying() {
    return busy.count() > onShift.count();
  }

  /** Takes the unit that is idle longest, and returns its number. */
  int take() {
    UnitRange range = idle.getFirst();
    if (--range.count == 0) {
      idle.removeFirst();
    }
    idleUnits--;
    busy.add(1, clock.now());
    return range.first++;
  }

  void giveBack(int unit) {
    UnitRange range = new UnitRange(unit, 1, clock.now());
    if (isOverstaying()) {
      offShift.addLast(range);
    } else {
      idle.addLast(range);
      idleUnits++;
    }
    busy.add(-1, clock.now());
  }

  /** Brings units in, or sends idle ones home, to match the shifts at this instant. */
  void changeShift() {
    shifts.moveTo(clock.now());
    onShift.add((int) shifts.level() - onShift.count(), clock.now());
    int change = Math.max(-idleUnits, onShift.count() - busy.count() - idleUnits);
    idleUnits += change;
    transfer(change > 0 ? offShift : idle, change > 0 ? idle : offShift, Math.abs(change));
  }

  private void transfer(Deque<UnitRange> from, Deque<UnitRange> to, int units) {
    for (int left = units; left > 0; ) {
      UnitRange range = from.getFirst();
      int moved = Math.min(left, range.count);
      to.addLast(new UnitRange(range.first, moved, clock.now()));
      range.first += moved;
      range.count -= moved;
      left -= moved;
      if (range.count == 0) {
        from.removeFirst();
      }
    }
  }
}

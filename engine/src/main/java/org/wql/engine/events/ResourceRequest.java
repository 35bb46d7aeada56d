package org.wql.engine.events;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** One visit's claim on resources, from when it is ready until it ends. Times are in ticks. */
final class ResourceRequest {
  private static final int[] NO_UNITS = {};

  final QueueingCase owner;
  final TimedToken token;

  /** The time of the step with each alternative of its line; null for none. */
  final List<@Nullable DoubleSupplier> times;

  private final double ready;
  private final long serial;

  /** Where it waits; null while it does not. */
  @Nullable WaitingLine line;

  /** The alternative that it started with, and keeps after an interruption. */
  @Nullable ResourceSet chosen;

  /** The numbers of the units that it holds now, in the order of the claims. */
  int[] units = NO_UNITS;

  int firstUnit;
  double start = Double.NaN;

  /** When it last got its units. */
  double since;

  double worked;

  /** The work that an interruption left to do. */
  double remaining;

  ResourceRequest(
      QueueingCase owner, TimedToken token, List<@Nullable DoubleSupplier> times, long serial) {
    this.owner = owner;
    this.token = token;
    this.times = times;
    this.ready = token.visit.ready;
    this.serial = serial;
  }

  boolean hasStarted() {
    return chosen != null;
  }

  boolean isHolding() {
    return units.length > 0;
  }

  void dropUnits(double now) {
    units = NO_UNITS;
    worked += now - since;
  }

  /** Interrupted steps go first, then the higher priority, the earlier ready, the older case. */
  int compareTurn(ResourceRequest other) {
    if (hasStarted() != other.hasStarted()) {
      return hasStarted() ? -1 : 1;
    } else if (owner.priority != other.owner.priority) {
      return Integer.compare(other.owner.priority, owner.priority);
    } else if (ready != other.ready) {
      return Double.compare(ready, other.ready);
    }
    return owner != other.owner
        ? Long.compare(owner.number(), other.owner.number())
        : Long.compare(serial, other.serial);
  }
}

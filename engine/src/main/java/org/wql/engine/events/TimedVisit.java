package org.wql.engine.events;

import org.jspecify.annotations.Nullable;

/** One passage of a node or an arc in a simulated case. Times are in ticks of its clock. */
public final class TimedVisit {
  final VisitSampler sampler;
  final EventQueue clock;

  /** The visit of the scope that it lies in. */
  final @Nullable TimedVisit scope;

  /** When the case entered it. It may have had to wait for resources from then on. */
  final double ready;

  double end = Double.POSITIVE_INFINITY;

  /** The visits whose end let this one start. */
  final @Nullable TimedVisit cause;

  @Nullable TimedVisit otherCause;
  @Nullable ResourceRequest request;

  /** Whether an exit at the very moment of its start came first. */
  boolean cutAway;

  /** The number of the latest exit that it led up to. */
  int sparedBy;

  /** Whether it is a scope whose own time replaces that of its inside. */
  boolean hasOwnTime;

  /** The cost that is being added up inside it. */
  double inside;

  /** The instant of the case's clock at which its own clock showed 0. */
  double offset;

  /** The position, among the visits that a case reports, of this one or the nearest around it. */
  int listed = -1;

  TimedVisit(
      VisitSampler sampler,
      EventQueue clock,
      @Nullable TimedVisit scope,
      @Nullable TimedVisit cause) {
    this.sampler = sampler;
    this.clock = clock;
    this.scope = scope;
    this.ready = clock.now();
    this.cause = cause;
  }

  /** Both as one cause. What started before now cannot be cut away, and need not be kept. */
  static TimedVisit both(@Nullable TimedVisit first, TimedVisit second, EventQueue clock) {
    if (first == null || first.ready < clock.now()) {
      return second;
    } else if (second.ready < clock.now()) {
      return first;
    }
    TimedVisit both = new TimedVisit(second.sampler, clock, null, first);
    both.otherCause = second;
    return both;
  }

  boolean isInside(TimedVisit outer) {
    TimedVisit at = scope;
    while (at != null && at != outer) {
      at = at.scope;
    }
    return at != null;
  }

  /** Its position among the stored states and transitions; -1 if it is hidden or was cut away. */
  public int element() {
    return cutAway ? -1 : sampler.element();
  }

  /** 0 for a visit that never ended. */
  public double length() {
    return Double.isFinite(end) ? end - ready : 0;
  }
}

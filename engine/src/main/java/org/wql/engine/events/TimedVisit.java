package org.wql.engine.events;

import org.jspecify.annotations.Nullable;
import org.wql.engine.net.NetElement;

/** One passage of a node or way in a run with tokens. Times are in ticks. */
public final class TimedVisit {
  /** Null for a visit that only stands for two causes. */
  public final @Nullable NetElement step;

  /** The visit of the scope that it lies in. */
  public final @Nullable TimedVisit scope;

  public final double start;
  public double end = Double.POSITIVE_INFINITY;

  /** The visits whose end let this one start. */
  final @Nullable TimedVisit cause;

  @Nullable TimedVisit otherCause;

  /** Whether an exit at the very moment of its start came first. */
  public boolean cutAway;

  /** The number of the latest exit on its timeline that it led up to. */
  int sparedBy;

  /** Whether it is a scope whose own time replaces that of its inside. */
  public boolean hasOwnTime;

  /** The cost that is being added up inside it. */
  public double inside;

  TimedVisit(
      @Nullable NetElement step,
      @Nullable TimedVisit scope,
      double start,
      @Nullable TimedVisit cause) {
    this.step = step;
    this.scope = scope;
    this.start = start;
    this.cause = cause;
  }

  /** Both as one cause. What started before now cannot be cut away, and need not be kept. */
  static TimedVisit both(@Nullable TimedVisit first, TimedVisit second, double now) {
    if (first == null || first.start < now) {
      return second;
    } else if (second.start < now) {
      return first;
    }
    TimedVisit both = new TimedVisit(null, null, now, first);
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
}

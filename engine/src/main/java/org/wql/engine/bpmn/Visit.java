package org.wql.engine.bpmn;

import org.jspecify.annotations.Nullable;

/** One passage of a node or way in a run with tokens. Times are in ticks. */
final class Visit {
  /** Null for a visit that only stands for two causes. */
  final @Nullable Step step;

  /** The visit of the scope that it lies in. */
  final @Nullable Visit scope;

  final double start;
  double end = Double.POSITIVE_INFINITY;

  /** The visits whose end let this one start. */
  final @Nullable Visit cause;

  @Nullable Visit otherCause;

  /** Whether an exit at the very moment of its start came first. */
  boolean cutAway;

  /** The number of the latest exit on its timeline that it led up to. */
  int sparedBy;

  /** Whether it is a scope whose own time replaces that of its inside. */
  boolean hasOwnTime;

  /** The cost that is being added up inside it. */
  double inside;

  Visit(@Nullable Step step, @Nullable Visit scope, double start, @Nullable Visit cause) {
    this.step = step;
    this.scope = scope;
    this.start = start;
    this.cause = cause;
  }

  /** Both as one cause. What started before now cannot be cut away, and need not be kept. */
  static Visit both(@Nullable Visit first, Visit second, double now) {
    if (first == null || first.start < now) {
      return second;
    } else if (second.start < now) {
      return first;
    }
    Visit both = new Visit(null, null, now, first);
    both.otherCause = second;
    return both;
  }

  boolean isInside(Visit outer) {
    Visit at = scope;
    while (at != null && at != outer) {
      at = at.scope;
    }
    return at != null;
  }
}

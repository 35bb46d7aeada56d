package org.wql.engine.model;

import org.jspecify.annotations.Nullable;

/**
 * Time, one named cost, or the waiting of cases under load.
 *
 * @param cost the cost's name; null for time, so that a cost may be called "time"
 */
public record Measure(@Nullable String cost, boolean isWaiting) {
  public static final Measure WAITING = new Measure(null, true);
  public static final Measure TIME = new Measure(null);

  /** The cost that the pay of resources adds to. */
  public static final Measure PAY = new Measure("cost");

  public Measure(@Nullable String cost) {
    this(cost, false);
  }

  public boolean isTime() {
    return cost == null && !isWaiting;
  }

  public String name() {
    return cost != null ? cost : isWaiting ? "waiting" : "time";
  }
}

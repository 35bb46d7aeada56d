package org.wql.engine.model;

import org.jspecify.annotations.Nullable;

/**
 * Time, or one named cost.
 *
 * @param cost the cost's name; null for time, so that a cost may be called "time"
 */
public record Measure(@Nullable String cost) {
  public static final Measure TIME = new Measure(null);

  public boolean isTime() {
    return cost == null;
  }

  public String name() {
    return cost == null ? "time" : cost;
  }
}

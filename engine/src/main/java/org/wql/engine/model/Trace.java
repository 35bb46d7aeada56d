package org.wql.engine.model;

import java.util.List;
import java.util.Map;

/**
 * The steps that a case took, in order. Instants are microseconds since 1970, UTC.
 *
 * @param start the case's first event, which need not belong to a step
 * @param end its last event
 * @param open whether the case is still running
 */
public record Trace(List<Step> steps, long start, long end, boolean open) {
  public static final Trace NONE = new Trace(List.of(), 0, 0, false);

  public Trace {
    steps = List.copyOf(steps);
  }

  /** One performance of an activity, which is matched to a state by name. */
  public record Step(String activity, long start, long end, Map<String, Double> costs) {
    public Step {
      costs = Map.copyOf(costs);
    }
  }
}

package org.wql.engine.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A walk over the stored graph of one workflow, which becomes one Cypher path. All are URIs. */
public record Trail(String workflow, String start, List<Hop> hops) {
  public Trail {
    hops = List.copyOf(hops);
  }

  /**
   * A step to the given state.
   *
   * @param transition the transition followed, in either direction; null for the CONTAINS
   *     relationship between a state and its parent, in either direction
   */
  public record Hop(@Nullable String transition, String state) {}

  public static Trail of(Workflow workflow, Element element) {
    return element instanceof Transition transition
        ? new Trail(
            workflow.uri(),
            transition.source(),
            List.of(new Hop(transition.uri(), transition.target())))
        : new Trail(workflow.uri(), element.uri(), List.of());
  }
}

package org.wql.engine.net;

import java.util.List;
import java.util.Map;

/**
 * Where the tokens of a running case stand. With no placement, it is at the start.
 *
 * @param visits how often each state has finished, by URI
 * @param elapsed the seconds already spent in the current steps
 */
public record CaseMarking(List<Placement> placements, Map<String, Integer> visits, double elapsed) {
  public CaseMarking {
    placements = List.copyOf(placements);
    visits = Map.copyOf(visits);
  }

  /** What a token has done at its element. */
  public enum PlacementKind {
    /** It is about to run a state. */
    BEFORE,
    /** It has run a state, and is about to leave it. */
    AFTER,
    /** It is about to take a transition, as one of several that a state has sent out. */
    ALONG
  }

  /** One token, at the state or transition with this URI. */
  public record Placement(PlacementKind kind, String uri) {}
}

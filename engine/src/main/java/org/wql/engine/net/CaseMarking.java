package org.wql.engine.net;

import java.util.List;
import java.util.Map;

/**
 * Where the tokens of a running case stand.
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
    /** It has come over a transition to a gateway that waits for others. */
    WAITING
  }

  /** One token, at the state or transition with this URI. */
  public record Placement(PlacementKind kind, String uri) {}
}

package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.State;
import org.wql.engine.net.Arc;

/**
 * Something that happened to a token in a replay. Together they form the case's causal net.
 * Alternative replays share what they have in common.
 */
final class Occurrence {
  /** The one before it in the replay, of any token. */
  final @Nullable Occurrence previous;

  /** Those without which it could not have happened. */
  final List<Occurrence> needs;

  /** The positions of the stops whose end the token has waited for. */
  final List<Integer> causes;

  /** The visit of a stored element that it is. */
  ReplayResult.@Nullable Stop stop;

  /** The arc that it takes, as one of several that a node sends out. */
  @Nullable Arc branch;

  /** The state that has finished with it. */
  @Nullable State finished;

  Occurrence(@Nullable Occurrence previous, List<Occurrence> needs, List<Integer> causes) {
    this.previous = previous;
    this.needs = needs;
    this.causes = causes;
  }

  boolean isStep() {
    return stop != null && stop.step() != ReplayResult.NO_STEP;
  }

  /** This one and all before it, the first first. */
  List<Occurrence> history() {
    List<Occurrence> all = new ArrayList<>();
    for (Occurrence at = this; at != null; at = at.previous) {
      all.add(at);
    }
    Collections.reverse(all);
    return all;
  }
}

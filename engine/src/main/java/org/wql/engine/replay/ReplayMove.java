package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;

/**
 * One change of a replayed case's tokens.
 *
 * @param visited the state that runs
 * @param cuts whether it also ends other threads, which are then among those it takes
 * @param taken the tokens that it removes; unless it cuts, it waits for all of them
 */
public record ReplayMove(
    List<ReplayToken> taken, boolean cuts, @Nullable State visited, List<Arrival> arrivals) {
  /** A new token, and the transition over which it comes. */
  public record Arrival(ReplayToken token, @Nullable Transition via) {}

  static ReplayMove of(ReplayToken taken, @Nullable State visited, List<Arrival> arrivals) {
    return new ReplayMove(List.of(taken), false, visited, arrivals);
  }

  /** The tokens afterwards, sorted. */
  public List<ReplayToken> applyTo(List<ReplayToken> tokens) {
    List<ReplayToken> next = new ArrayList<>(tokens);
    taken.forEach(next::remove);
    arrivals.forEach(arrival -> next.add(arrival.token()));
    Collections.sort(next);
    return next;
  }
}

package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;

/**
 * The states and transitions that a sequence of activities passes, without times.
 *
 * @param steps how many of the activities were followed
 * @param misfit why the sequence does not fit; null if it does
 * @param frontier where an open case stands; null for a closed one, and for direct successions
 */
public record ReplayResult(
    List<Stop> stops, int steps, @Nullable String misfit, @Nullable CaseFrontier frontier) {
  static final int NO_STEP = -1;

  /**
   * A visit.
   *
   * @param step the position of its activity, or {@link #NO_STEP}
   * @param causes the positions of the earlier stops that it had to wait for
   */
  record Stop(Element element, int step, List<Integer> causes) {}

  static ReplayResult of(TokenGame game, boolean open, @Nullable String misfit) {
    List<Occurrence> history = game.latest().history();
    List<Stop> stops = new ArrayList<>();
    for (Occurrence occurrence : history) {
      if (occurrence.stop != null) {
        stops.add(occurrence.stop);
      }
    }
    return new ReplayResult(stops, game.steps(), misfit, open ? CaseFrontier.of(history) : null);
  }
}

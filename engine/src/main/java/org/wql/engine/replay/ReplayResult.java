package org.wql.engine.replay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Element;

/**
 * The states and transitions that a sequence of activities passes, without times.
 *
 * @param steps how many of the activities were followed
 * @param misfit why the sequence does not fit; null if it does
 */
public record ReplayResult(List<Turn> turns, List<Stop> stops, int steps, @Nullable String misfit) {
  static final int NO_STEP = -1;

  /**
   * A visit.
   *
   * @param step the position of its activity, or {@link #NO_STEP}
   * @param causes the positions of the earlier stops that it had to wait for
   */
  record Stop(Element element, int step, List<Integer> causes) {}

  /** A move, and whether it is the next step of the case. */
  public record Turn(ReplayMove move, boolean isStep) {}

  static ReplayResult of(List<Turn> turns, @Nullable String misfit) {
    List<Stop> stops = new ArrayList<>();
    Map<ReplayToken, Deque<List<Integer>>> causesOf = new HashMap<>();
    int steps = 0;
    for (Turn turn : turns) {
      ReplayMove move = turn.move();
      List<Integer> causes = new ArrayList<>();
      for (int i = 0; i < move.taken().size(); i++) {
        List<Integer> own = requireNonNull(causesOf.get(move.taken().get(i))).remove();
        if (i == 0 || !move.cuts()) {
          causes.addAll(own);
        }
      }
      if (move.visited() != null) {
        stops.add(new Stop(move.visited(), turn.isStep() ? steps++ : NO_STEP, causes));
        causes = List.of(stops.size() - 1);
      }
      for (ReplayMove.Arrival arrival : move.arrivals()) {
        if (arrival.via() != null) {
          stops.add(new Stop(arrival.via(), NO_STEP, causes));
        }
        causesOf
            .computeIfAbsent(arrival.token(), token -> new ArrayDeque<>(1))
            .add(arrival.via() != null ? List.of(stops.size() - 1) : causes);
      }
    }
    return new ReplayResult(turns, stops, steps, misfit);
  }
}

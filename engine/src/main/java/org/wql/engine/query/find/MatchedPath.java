package org.wql.engine.query.find;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.wql.engine.model.Transition;

/**
 * What a PATH variable is bound to.
 *
 * @param states from its start to its end
 * @param edges of the {@link ReachabilityGraph}, one fewer
 */
record MatchedPath(IntArrayList states, IntArrayList edges) {
  /** Its states in order. The end of a loop is its start, and is left out. */
  List<Integer> nodes() {
    int count = states.get(0) == states.get(edges.size()) ? edges.size() : states.size();
    return IntStream.range(0, count).mapToObj(states::get).toList();
  }

  List<Transition> transitions(ReachabilityGraph graph) {
    return Arrays.stream(edges.toArray())
        .mapToObj(graph::transition)
        .filter(Objects::nonNull)
        .toList();
  }

  long repeatedStates() {
    return nodes().size() - nodes().stream().distinct().count();
  }

  long repeatedTransitions() {
    return edges.size() - Arrays.stream(edges.toArray()).distinct().count();
  }
}

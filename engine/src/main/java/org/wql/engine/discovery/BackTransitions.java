package org.wql.engine.discovery;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.wql.engine.binding.CaseClasses;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** Marks the transitions by which a case goes back at the top level, and so starts a new round. */
final class BackTransitions {
  /** A loop's odds are told apart for its first passes, and are the same from then on. */
  private static final long MOST_ROUNDS = 16;

  private static final double LOOPS_TOLD_APART = 0.98;

  private BackTransitions() {}

  /** They are the back edges of a depth-first search that takes the likeliest transition first. */
  static Workflow marked(Workflow workflow, CaseWalks walks) {
    Set<String> back = new HashSet<>();
    Set<String> seen = new HashSet<>();
    Set<String> onPath = new HashSet<>();
    Deque<Map.Entry<String, Iterator<Transition>>> path = new ArrayDeque<>();
    Consumer<String> enter =
        state -> {
          seen.add(state);
          onPath.add(state);
          path.push(Map.entry(state, likeliestFirst(workflow, state)));
        };
    FlowGraph.of(workflow).starts(null).forEach(start -> enter.accept(start.uri()));
    while (!path.isEmpty()) {
      if (!path.element().getValue().hasNext()) {
        onPath.remove(path.pop().getKey());
        continue;
      }
      Transition way = path.element().getValue().next();
      if (onPath.contains(way.target())) {
        back.add(way.uri());
      } else if (!seen.contains(way.target()) && workflow.state(way.target()).parent() == null) {
        enter.accept(way.target());
      }
    }
    long[] loops =
        IntStream.range(0, walks.cases())
            .mapToLong(
                c ->
                    IntStream.range(walks.firstVisit(c), walks.firstVisit(c + 1))
                        .filter(visit -> back.contains(walks.uris().get(walks.element(visit))))
                        .count())
            .sorted()
            .toArray();
    long rounds = Math.min(MOST_ROUNDS, 1 + loops[(int) (LOOPS_TOLD_APART * loops.length)]);
    return rounds == 1
        ? workflow
        : workflow
            .with(
                workflow.states(),
                workflow.transitions().stream()
                    .map(
                        way ->
                            back.contains(way.uri())
                                ? way.withAttributes(
                                    with(way.attributes(), CaseClasses.GOES_BACK, true))
                                : way)
                    .toList())
            .withAttributes(with(workflow.attributes(), CaseClasses.ROUNDS, rounds));
  }

  private static Iterator<Transition> likeliestFirst(Workflow workflow, String state) {
    return workflow.outgoing(state).stream()
        .sorted(
            Comparator.comparingDouble(way -> -Objects.requireNonNullElse(way.probability(), 0.0)))
        .iterator();
  }

  private static Map<String, Object> with(
      Map<String, Object> attributes, String key, Object value) {
    Map<String, Object> all = new HashMap<>(attributes);
    all.put(key, value);
    return all;
  }
}

package org.wql.engine.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a process or sub-process starts. */
public final class StartEvents {
  private final Workflow diagram;
  private final List<State> states;

  public StartEvents(Workflow diagram, @Nullable String parent) {
    this.diagram = diagram;
    this.states = diagram.children(parent);
  }

  /** The sets of states with which a scope can start; null is the process. */
  public static List<List<State>> together(Workflow diagram, @Nullable String parent) {
    StartEvents starts = new StartEvents(diagram, parent);
    List<List<State>> alternatives = starts.alternatives();
    return (alternatives.isEmpty() ? List.of(List.<State>of()) : alternatives)
        .stream()
            .map(events -> Stream.concat(events.stream(), starts.loose().stream()).toList())
            .filter(states -> !states.isEmpty())
            .toList();
  }

  public List<State> events() {
    return states.stream().filter(state -> state.type() == StateType.INITIAL).toList();
  }

  /** What starts with the process because nothing leads to it, as the standard says. */
  public List<State> loose() {
    boolean hasStartEvent = !events().isEmpty();
    return states.stream()
        .filter(state -> diagram.incoming(state.uri()).stream().allMatch(StartEvents::isLoopMarker))
        .filter(state -> isActivity(state) || (!hasStartEvent && !isCaught(state)))
        .filter(state -> !state.bpmn().isEventSubProcess())
        .filter(state -> !state.bpmn().isForCompensation())
        .toList();
  }

  private static boolean isLoopMarker(Transition transition) {
    return transition.bpmn().isLoopMarker();
  }

  private static boolean isActivity(State state) {
    return state.type() == StateType.REGION
        || (state.bpmn().isActivity() && !state.bpmn().is(BpmnNode.Kind.NONE));
  }

  private static boolean isCaught(State state) {
    return state.bpmn().is(BpmnNode.Kind.BOUNDARY_EVENT) || state.bpmn().has(BpmnNode.Trigger.LINK);
  }

  /**
   * The start events as alternatives. Those that a parallel gateway needs together, because each
   * reaches only some of its ways in, make one alternative.
   */
  public List<List<State>> alternatives() {
    List<List<State>> groups = new ArrayList<>();
    events().forEach(event -> groups.add(List.of(event)));
    for (State join : states) {
      if (groups.size() > 1 && join.bpmn().is(BpmnNode.Kind.PARALLEL_GATEWAY)) {
        mergeAt(join, groups);
      }
    }
    return groups;
  }

  private void mergeAt(State join, List<List<State>> groups) {
    int needed = diagram.incoming(join.uri()).size();
    Set<String> covered = new HashSet<>();
    List<List<State>> partners = new ArrayList<>();
    for (List<State> group : groups) {
      Set<String> own = waysInto(join, group);
      if (own.size() < needed && Collections.disjoint(own, covered) && covered.addAll(own)) {
        partners.add(group);
      }
    }
    if (partners.size() > 1 && covered.size() == needed) {
      groups.removeAll(partners);
      groups.add(partners.stream().flatMap(List::stream).toList());
    }
  }

  private Set<String> waysInto(State join, List<State> origins) {
    Set<String> ways = new HashSet<>();
    Set<String> seen = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(origins.stream().map(State::uri).toList());
    while (!open.isEmpty()) {
      for (Transition way : diagram.outgoing(open.pop())) {
        if (way.target().equals(join.uri())) {
          ways.add(way.uri());
        } else if (seen.add(way.target())) {
          open.push(way.target());
        }
      }
    }
    return ways;
  }
}

package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.*;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.StateType;

/** Reads which states one workflow holds, how they nest, and what each of them is. */
final class StateReader {
  private static final List<String> CONTAINMENT =
      List.of(FSM + "hasStateMachineElement", FSM + "contains");

  private final Graph graph;
  private final Classes classes;
  private final Set<String> transitions;
  private final Set<String> states = new LinkedHashSet<>();
  private final Set<String> listedTransitions = new LinkedHashSet<>();
  private final Map<String, String> parents = new HashMap<>();
  private final Set<String> holders = new HashSet<>();
  private final Map<String, StateType> declared = new HashMap<>();

  StateReader(Graph graph, Classes classes, Set<String> transitions, String workflow) {
    this.graph = graph;
    this.classes = classes;
    this.transitions = transitions;
    Deque<String> open = new ArrayDeque<>(members(workflow, W + "hasStateMachineElement"));
    CONTAINMENT.forEach(predicate -> open.addAll(members(workflow, predicate)));
    graph
        .single(workflow, W + "init", term -> graph.resource(workflow, W + "init", term))
        .ifPresent(initial -> declared.put(initial, StateType.INITIAL));
    graph.resources(workflow, W + "final").forEach(end -> declared.put(end, StateType.FINAL));
    open.addAll(new TreeSet<>(declared.keySet()));
    while (!open.isEmpty()) {
      String state = open.pop();
      if (states.add(state)) {
        open.addAll(children(state));
      }
    }
  }

  private List<String> members(String holder, String predicate) {
    List<String> members = new ArrayList<>();
    for (String member : graph.resources(holder, predicate)) {
      (transitions.contains(member) ? listedTransitions : members).add(member);
    }
    return members;
  }

  private List<String> children(String parent) {
    List<String> children =
        CONTAINMENT.stream().flatMap(predicate -> members(parent, predicate).stream()).toList();
    for (String child : children) {
      holders.add(parent);
      String other = parents.put(child, parent);
      if (other != null && !other.equals(parent)) {
        throw graph.error(
            child, "lies directly inside both %s and %s".formatted(shown(other), shown(parent)));
      }
    }
    return children;
  }

  Set<String> states() {
    return states;
  }

  Set<String> listedTransitions() {
    return listedTransitions;
  }

  @Nullable String parent(String state) {
    return parents.get(state);
  }

  StateType type(String state) {
    graph.takeTypes(state);
    boolean concurrent = graph.flag(state, FSM + "isConcurrent");
    boolean region = graph.flag(state, FSM + "isRegion");
    StateType type = stated(state, concurrent || region || holders.contains(state));
    String parent = parents.get(state);
    boolean inConcurrent = parent != null && graph.flag(parent, FSM + "isConcurrent");
    if (!type.holdsStates() && holders.contains(state)) {
      throw graph.error(
          state,
          "is an fsm:%s, but holds states. Make it an fsm:Composite".formatted(type.label()));
    } else if (!type.holdsStates() && inConcurrent) {
      throw graph.error(
          state, "lies directly in a composite with fsm:isConcurrent, but is no region");
    }
    return type == StateType.COMPOSITE && (region || inConcurrent) ? StateType.REGION : type;
  }

  private StateType stated(String state, boolean holdsStates) {
    Set<String> ours = classes.of(state);
    if (ours.contains(FSM + "SynchState")) {
      throw graph.error(state, "is an fsm:SynchState, which WQL cannot run. Use regions instead");
    }
    Set<StateType> types = EnumSet.noneOf(StateType.class);
    Arrays.stream(StateType.values())
        .filter(type -> ours.contains(FSM + type.label()))
        .forEach(types::add);
    if (ours.contains(FSM + "Junction")) {
      types.add(StateType.BRANCH);
    }
    if (types.contains(StateType.REGION)) {
      types.remove(StateType.COMPOSITE);
    }
    Optional.ofNullable(declared.get(state)).ifPresent(types::add);
    if (types.size() > 1) {
      throw graph.error(
          state,
          types.stream()
              .map(type -> "fsm:" + type.label())
              .collect(
                  Collectors.joining(" and ", "is ", ", but may have only one rdf:type of these")));
    } else if (types.size() == 1) {
      return types.iterator().next();
    } else if (holdsStates) {
      return StateType.COMPOSITE;
    } else if (ours.contains(FSM + "Pseudostate")) {
      return StateType.BRANCH;
    } else if (!ours.contains(FSM + "State")) {
      graph.warn(state, "has no known state class, and was taken as an fsm:Simple");
    }
    return StateType.SIMPLE;
  }
}

package org.wql.engine.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.EventCatching;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** Finds the states whose work a timer or a race can change, once cases wait. */
final class Interruptions {
  private Interruptions() {}

  /**
   * Those in a scope that can be cut short while something in it needs a resource, and all after
   * them, since the waiting then decides which way the case goes on.
   */
  static Predicate<String> affected(Workflow workflow, Set<String> needy) {
    FlowGraph flow = FlowGraph.of(workflow);
    Set<@Nullable String> scopes = new HashSet<>();
    workflow.states().forEach(state -> scopes.addAll(cutBy(flow, state)));
    Set<@Nullable String> waiting = new HashSet<>();
    needy.forEach(uri -> waiting.addAll(selfAndAround(flow, workflow.state(uri))));
    scopes.retainAll(waiting);
    BitSet found = new BitSet();
    for (State state : scopes.isEmpty() ? List.<State>of() : workflow.states()) {
      found.set(flow.number(state), !Collections.disjoint(scopes, selfAndAround(flow, state)));
    }
    found.or(flow.after(found));
    found.stream()
        .mapToObj(flow::state)
        .toList()
        .forEach(
            state -> workflow.ancestors(state).forEach(around -> found.set(flow.number(around))));
    return uri -> found.get(flow.number(workflow.state(uri)));
  }

  /** The URIs of what a state can cut short or race; null stands for the whole workflow. */
  private static List<@Nullable String> cutBy(FlowGraph flow, State state) {
    Workflow workflow = flow.workflow();
    List<@Nullable String> scopes = new ArrayList<>();
    if (state.bpmn().has(BpmnNode.Trigger.TERMINATE) || state.bpmn().isEventSubProcess()) {
      scopes.add(state.parent());
    } else if (EventCatching.isThrower(state)) {
      scopes.addAll(selfAndAround(flow, state));
    }
    for (Transition way : workflow.outgoing(state.uri())) {
      if (way.bpmn().isAttachment()) {
        scopes.add(state.uri());
      } else if (state.bpmn().is(BpmnNode.Kind.EVENT_BASED_GATEWAY)) {
        scopes.add(way.target());
      }
      List<State> left = new ArrayList<>(workflow.ancestors(state));
      left.removeAll(workflow.ancestors(workflow.state(way.target())));
      left.stream()
          .filter(scope -> scope.type() == StateType.REGION)
          .forEach(region -> scopes.add(region.parent()));
    }
    return scopes;
  }

  private static List<@Nullable String> selfAndAround(FlowGraph flow, State state) {
    List<@Nullable String> uris = new ArrayList<>(Arrays.asList(state.uri(), null));
    flow.workflow().ancestors(state).forEach(around -> uris.add(around.uri()));
    return uris;
  }
}

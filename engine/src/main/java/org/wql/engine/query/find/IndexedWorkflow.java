package org.wql.engine.query.find;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.List;
import org.wql.engine.catalog.NamePattern;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Trait;

/**
 * One version of a workflow, laid out for matching. States are numbered as in {@link FlowGraph}.
 */
final class IndexedWorkflow {
  private final Workflow workflow;
  private final FlowGraph flow;
  private final String[] names;
  private final long[] types;
  private final Adjacency outgoing;
  private final Adjacency incoming;
  private final ReachabilityGraph ways;

  private IndexedWorkflow(Workflow workflow) {
    this.workflow = workflow;
    flow = FlowGraph.of(workflow);
    // A repository repeats its names, and one copy of each stays in the processor's cache.
    names =
        workflow.states().stream()
            .map(state -> NamePattern.fold(state.label()).intern())
            .toArray(String[]::new);
    types = workflow.states().stream().mapToLong(state -> typesOf(workflow, state)).toArray();
    IntArrayList sources = new IntArrayList();
    IntArrayList targets = new IntArrayList();
    for (Transition transition : workflow.transitions()) {
      sources.add(flow.number(workflow.state(transition.source())));
      targets.add(flow.number(workflow.state(transition.target())));
    }
    outgoing = new Adjacency(names.length, sources, targets);
    incoming = new Adjacency(names.length, targets, sources);
    ways = new ReachabilityGraph(flow);
  }

  static IndexedWorkflow of(Workflow workflow) {
    return workflow.derived(IndexedWorkflow.class, IndexedWorkflow::new);
  }

  /** The bit of one of {@link Trait#TYPES}; none for any other word. */
  static long bit(String type) {
    int position = Trait.TYPES.indexOf(type);
    return position < 0 ? 0 : 1L << position;
  }

  private static long typesOf(Workflow workflow, State state) {
    long own = bit(state.bpmn().element());
    if (!state.bpmn().isGateway()) {
      return own
          | bit(state.type().label())
          | (state.bpmn().isEvent() ? bit("Event") : 0)
          | (state.bpmn().isActivity() ? bit("Activity") : 0);
    }
    return own
        | bit("Gateway")
        | (state.type() == StateType.BRANCH ? bit("Branch") : 0)
        | (workflow.outgoing(state.uri()).size() > 1 ? bit("Split") : 0)
        | (workflow.incoming(state.uri()).size() > 1 ? bit("Join") : 0);
  }

  Workflow workflow() {
    return workflow;
  }

  int size() {
    return names.length;
  }

  State state(int number) {
    return flow.state(number);
  }

  int number(String uri) {
    return flow.number(workflow.state(uri));
  }

  String foldedName(int state) {
    return names[state];
  }

  long types(int state) {
    return types[state];
  }

  /** The stored transitions, numbered as the workflow lists them. */
  Adjacency transitions(boolean forward) {
    return forward ? outgoing : incoming;
  }

  /** The transitions that leave a state, or that enter it. */
  List<Transition> transitions(int state, boolean forward) {
    String uri = state(state).uri();
    return forward ? workflow.outgoing(uri) : workflow.incoming(uri);
  }

  /** Adds the states one transition after this one, or before it. */
  BitSet addNeighbours(int state, boolean forward, BitSet found) {
    Adjacency transitions = transitions(forward);
    for (int entry = transitions.first(state); entry < transitions.first(state + 1); entry++) {
      found.set(transitions.end(entry));
    }
    return found;
  }

  ReachabilityGraph ways() {
    return ways;
  }
}

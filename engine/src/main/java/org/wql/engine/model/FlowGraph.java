package org.wql.engine.model;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayDeque;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A workflow as a plain directed graph over its states, numbered in the order of their URIs. A
 * composite leads to its regions or initial states, and its own transitions leave from its final
 * states. So no way skips the inside of a composite, and none leads to a sibling region.
 */
public final class FlowGraph {

  private final Workflow workflow;
  private final boolean hasGateways;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<List<FlowArc>> leaving = new ArrayList<>();
  private final List<List<FlowArc>> arriving = new ArrayList<>();

  private FlowGraph(Workflow workflow) {
    this.workflow = workflow;
    this.hasGateways = workflow.hasGateways();
    for (State state : workflow.states()) {
      numbers.put(state.uri(), numbers.size());
      leaving.add(new ArrayList<>(2));
      arriving.add(new ArrayList<>(2));
    }
    for (State state : workflow.states()) {
      List<State> starts = starts(state.uri());
      starts.forEach(start -> add(state, start, null));
      List<Transition> outgoing = workflow.outgoing(state.uri());
      List<State> last = outgoing.isEmpty() ? List.of() : lastStates(state);
      for (Transition transition : outgoing) {
        State target = workflow.state(transition.target());
        // A boundary event may also interrupt a sub-process at its start.
        if ((transition.bpmn().isAttachment() || starts.isEmpty()) && !last.contains(state)) {
          add(state, target, transition);
        }
        last.forEach(end -> add(end, target, transition));
      }
      if (EventCatching.isThrower(state)) {
        EventCatching.catcher(workflow, state).ifPresent(catcher -> addThrow(state, catcher));
      }
    }
  }

  private void addThrow(State thrower, State catcher) {
    if (catcher.type() == StateType.INITIAL) {
      add(thrower, workflow.state(requireNonNull(catcher.parent())), null);
    }
    for (Transition attachment : workflow.incoming(catcher.uri())) {
      if (attachment.bpmn().isAttachment()
          && !lastStates(workflow.state(attachment.source())).contains(thrower)) {
        add(thrower, catcher, attachment);
      }
    }
  }

  public static FlowGraph of(Workflow workflow) {
    return workflow.derived(FlowGraph.class, FlowGraph::new);
  }

  private void add(State from, State to, @Nullable Transition transition) {
    FlowArc arc = new FlowArc(number(from), number(to), transition, entered(from, to));
    leaving.get(arc.from()).add(arc);
    arriving.get(arc.to()).add(arc);
  }

  private List<Integer> entered(State from, State to) {
    if (Objects.equals(from.parent(), to.parent()) || from.uri().equals(to.parent())) {
      return List.of();
    }
    List<State> entered = new ArrayList<>(workflow.ancestors(to));
    entered.removeAll(workflow.ancestors(from));
    Collections.reverse(entered);
    return entered.stream().map(this::number).toList();
  }

  /** Where a composite or region starts, or for null the workflow. */
  public List<State> starts(@Nullable String scope) {
    if (!hasGateways) {
      return workflow.children(scope).stream()
          .filter(child -> child.type() == StateType.INITIAL || child.type() == StateType.REGION)
          .toList();
    }
    Set<State> starts =
        StartEvents.together(workflow, scope).stream()
            .flatMap(List::stream)
            .collect(Collectors.toSet());
    return workflow.children(scope).stream()
        .filter(child -> starts.contains(child) || child.bpmn().isEventSubProcess())
        .toList();
  }

  /** The states with which this one completes: itself, unless its inside has an end. */
  private List<State> lastStates(State state) {
    List<State> last = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    Deque<State> open = new ArrayDeque<>(List.of(state));
    while (!open.isEmpty()) {
      State current = open.poll();
      if (seen.add(current.uri())) {
        List<State> ends =
            workflow.children(current.uri()).stream()
                .filter(
                    child ->
                        child.type() == StateType.REGION
                            || (endsScope(child) && EventCatching.goesOn(workflow, child)))
                .toList();
        open.addAll(ends);
        if (ends.isEmpty() && (current.type() != StateType.REGION || current.equals(state))) {
          last.add(current);
        }
      }
    }
    return last.isEmpty() ? List.of(state) : last;
  }

  /** Whether it is final, or in BPMN has no sequence flow to go on by. */
  public boolean endsScope(State state) {
    return state.type() == StateType.FINAL
        || (hasGateways
            && workflow.outgoing(state.uri()).stream()
                .noneMatch(flow -> flow.bpmn().isSequenceFlow()));
  }

  public Workflow workflow() {
    return workflow;
  }

  public int size() {
    return leaving.size();
  }

  public State state(int number) {
    return workflow.states().get(number);
  }

  public int number(State state) {
    return requireNonNull(numbers.get(state.uri()));
  }

  public List<FlowArc> leaving(int state) {
    return leaving.get(state);
  }

  public List<FlowArc> arriving(int state) {
    return arriving.get(state);
  }

  /** The states after any of these, by at least one arc. */
  public BitSet after(BitSet states) {
    BitSet found = new BitSet();
    BitSet entered = new BitSet();
    IntArrayDeque open = IntArrayDeque.from(states.stream().toArray());
    while (!open.isEmpty()) {
      for (FlowArc arc : leaving(open.removeFirst())) {
        arc.entered().forEach(entered::set);
        if (!found.get(arc.to())) {
          found.set(arc.to());
          open.addLast(arc.to());
        }
      }
    }
    found.or(entered);
    return found;
  }

  /**
   * Adds to a set the given state, and all from which arcs lead to it past no member of the set.
   */
  public void addWithEarlier(int state, BitSet found) {
    IntArrayDeque open = IntArrayDeque.from(state);
    found.set(state);
    while (!open.isEmpty()) {
      for (FlowArc arc : arriving(open.removeFirst())) {
        if (!found.get(arc.from())) {
          found.set(arc.from());
          open.addLast(arc.from());
        }
      }
    }
  }

  /** The stored relationships that an arc stands for. */
  public Trail trail(FlowArc arc) {
    State from = state(arc.from());
    Transition transition = arc.transition();
    List<Trail.Hop> hops = new ArrayList<>();
    State to = state(arc.to());
    // A throw to an event sub-process has no transition, and goes over the scope that holds both.
    String over = transition != null ? transition.source() : to.parent();
    if (over == null) {
      return new Trail(workflow.uri(), from.uri(), hops);
    } else if (!over.equals(from.uri())) {
      for (State above : workflow.ancestors(from)) {
        hops.add(new Trail.Hop(null, above.uri()));
        if (above.uri().equals(over)) {
          break;
        }
      }
    }
    hops.add(new Trail.Hop(transition == null ? null : transition.uri(), to.uri()));
    return new Trail(workflow.uri(), from.uri(), hops);
  }
}

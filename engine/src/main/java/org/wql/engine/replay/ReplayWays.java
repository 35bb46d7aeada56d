package org.wql.engine.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.StartEvents;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** How a run may enter and leave each state, whatever its probabilities and guards. */
public final class ReplayWays {
  /** An inclusive gateway has a choice for every subset of its ways; past this, only small ones. */
  private static final int MOST_FREE_WAYS = 12;

  private final Workflow workflow;
  private final boolean diagram;
  private final Map<String, List<List<Transition>>> choices = new ConcurrentHashMap<>();

  private ReplayWays(Workflow workflow) {
    this.workflow = workflow;
    diagram = workflow.semantics() == Workflow.Semantics.BPMN;
  }

  public static ReplayWays of(Workflow workflow) {
    return workflow.derived(ReplayWays.class, ReplayWays::new);
  }

  /** Whether a log that fits must show this state. Events and gateways it need not. */
  public boolean isStep(State state) {
    boolean leaf =
        state.type() == StateType.SIMPLE
            || (state.type() == StateType.COMPOSITE && workflow.children(state.uri()).isEmpty());
    return leaf
        && state.name() != null
        && !BpmnAttributes.text(state, BpmnAttributes.KIND).endsWith("Event");
  }

  boolean isInclusive(State state) {
    return state.bpmn().is(BpmnNode.Kind.INCLUSIVE_GATEWAY)
        || state.bpmn().is(BpmnNode.Kind.COMPLEX_GATEWAY);
  }

  boolean waitsForOthers(State state) {
    return isConcurrent(state) && workflow.incoming(state.uri()).size() > 1;
  }

  private static boolean isConcurrent(State state) {
    return state.type() == StateType.JOIN || state.type() == StateType.SPLIT;
  }

  /** Whether a thread that has run this state is finished. */
  boolean ends(State state) {
    return (state.type() == StateType.FINAL && (state.parent() != null || flows(state).isEmpty()))
        || (diagram && flows(state).isEmpty());
  }

  /** The sets of states with which a scope can start; null is the top level. */
  List<List<State>> starts(@Nullable String scope) {
    if (diagram) {
      return StartEvents.together(workflow, scope);
    }
    List<State> children = workflow.children(scope);
    List<State> regions = children.stream().filter(s -> s.type() == StateType.REGION).toList();
    return regions.isEmpty()
        ? children.stream().filter(s -> s.type() == StateType.INITIAL).map(List::of).toList()
        : List.of(regions);
  }

  /** The sets of transitions that a state can take together. */
  public List<List<Transition>> choices(State state) {
    return choices.computeIfAbsent(state.uri(), uri -> listChoices(state));
  }

  private List<List<Transition>> listChoices(State state) {
    List<Transition> flows = flows(state);
    List<Transition> free = optional(state);
    List<List<Transition>> all = new ArrayList<>();
    if (takesOne(state)) {
      flows.forEach(flow -> all.add(List.of(flow)));
    } else if (!flows.isEmpty()) {
      for (List<Transition> subset : subsets(free)) {
        List<Transition> chosen =
            flows.stream()
                .filter(
                    flow ->
                        free.contains(flow)
                            ? subset.contains(flow)
                            : subset.isEmpty() || !flow.bpmn().isDefault())
                .toList();
        if (!chosen.isEmpty()) {
          all.add(chosen);
        }
      }
    }
    workflow.outgoing(state.uri()).stream()
        .filter(way -> isLoop(way) || (isAttachment(way) && interrupts(way)))
        .forEach(way -> all.add(List.of(way)));
    return all;
  }

  /** Whether exactly one of a state's flows is taken. */
  public boolean takesOne(State state) {
    return flows(state).size() == 1
        || state.type() == StateType.BRANCH
        || (!diagram && !isConcurrent(state));
  }

  /** The flows that are each taken or not, whatever the others do. */
  public List<Transition> optional(State state) {
    if (takesOne(state) || (isConcurrent(state) && !isInclusive(state))) {
      return List.of();
    }
    return flows(state).stream()
        .filter(flow -> isInclusive(state) || flow.guard() != null)
        .filter(flow -> !flow.bpmn().isDefault())
        .toList();
  }

  private static List<List<Transition>> subsets(List<Transition> ways) {
    List<List<Transition>> subsets = new ArrayList<>(List.of(List.of()));
    for (Transition way : ways) {
      for (List<Transition> known : List.copyOf(subsets)) {
        if (ways.size() <= MOST_FREE_WAYS || known.size() < 2) {
          subsets.add(Stream.concat(known.stream(), Stream.of(way)).toList());
        }
      }
    }
    subsets.sort(Comparator.comparingInt(List::size));
    return subsets;
  }

  /** The transitions by which a state is left when it has run as planned. */
  public List<Transition> flows(State state) {
    return workflow.outgoing(state.uri()).stream()
        .filter(way -> !isAttachment(way) && !isLoop(way))
        .toList();
  }

  List<Transition> attachments(State state) {
    return workflow.outgoing(state.uri()).stream().filter(ReplayWays::isAttachment).toList();
  }

  boolean interrupts(Transition attachment) {
    State event = workflow.state(attachment.target());
    return !BpmnAttributes.text(event, BpmnAttributes.INTERRUPTING).equals("false")
        && !event.bpmn().has(BpmnNode.Trigger.COMPENSATE);
  }

  public static boolean isAttachment(Transition way) {
    return way.bpmn().isAttachment();
  }

  public static boolean isLoop(Transition way) {
    return way.bpmn().isLoopMarker();
  }

  /** The composites and regions around a state, innermost first. */
  public List<State> around(State state) {
    List<State> scopes = new ArrayList<>(2);
    // The bound ends the walk where an edit has made a composite contain itself.
    for (State at = state; at.parent() != null && scopes.size() < workflow.states().size(); ) {
      at = workflow.state(at.parent());
      scopes.add(at);
    }
    return scopes;
  }

  boolean holds(State scope, State state) {
    return around(state).stream().anyMatch(outer -> outer.uri().equals(scope.uri()));
  }

  /** The composite that a thread finishes in; null at the top level. */
  @Nullable State compositeOf(State state) {
    return around(state).stream()
        .filter(s -> s.type() != StateType.REGION)
        .findFirst()
        .orElse(null);
  }
}

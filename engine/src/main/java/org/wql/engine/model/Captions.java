package org.wql.engine.model;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Describes the nameless states of a diagram or a discovered workflow, whose ids a program made up,
 * by their kind and their nearest named neighbour.
 */
public final class Captions {
  private final Workflow workflow;
  private final Map<String, String> byLabel = new HashMap<>();

  private Captions(Workflow workflow) {
    this.workflow = workflow;
    Map<String, Integer> namesakes = new HashMap<>();
    for (State state : workflow.states()) {
      if (state.name() == null && hasMadeUpId(state)) {
        String caption = describe(state);
        int number = namesakes.merge(caption, 1, Integer::sum);
        byLabel.put(state.label(), number == 1 ? caption : caption + " (" + number + ")");
      }
    }
    for (State state : workflow.states()) {
      String name = state.name();
      if (name != null && Arrays.stream(name.split("[ ()]", -1)).anyMatch(byLabel::containsKey)) {
        byLabel.put(name, name);
      }
    }
  }

  /**
   * From the label of each nameless element, which is its id, to its caption. A name that has such
   * an id among its words maps to itself, so that whoever replaces ids can leave it whole.
   */
  public static Map<String, String> of(Workflow workflow) {
    return Collections.unmodifiableMap(workflow.derived(Captions.class, Captions::new).byLabel);
  }

  /** The one start and the one end of a log's map have plain words as ids. */
  private boolean hasMadeUpId(State state) {
    boolean outermostEnd =
        state.parent() == null
            && (state.type() == StateType.INITIAL || state.type() == StateType.FINAL);
    return state.attributes().containsKey(BpmnAttributes.KIND)
        || (workflow.origin() == Workflow.Origin.DISCOVERED && !outermostEnd);
  }

  private String describe(State state) {
    if (state.type().holdsStates() && !state.attributes().containsKey(BpmnAttributes.KIND)) {
      return (state.type() == StateType.REGION ? "branch" : "parallel steps")
          + firstNameInside(state).map(name -> " with " + name).orElse("");
    }
    int entering = workflow.incoming(state.uri()).size();
    boolean joins = entering > 1 && workflow.outgoing(state.uri()).size() <= 1;
    boolean forwards = entering == 0 || (joins && state.type() != StateType.FINAL);
    String relation = state.bpmn().is(BpmnNode.Kind.BOUNDARY_EVENT) ? " on " : " after ";
    return kind(state, joins)
        + nearestName(state, forwards)
            .map(name -> (forwards ? " before " : relation) + name)
            .or(
                () ->
                    nearestName(state, !forwards)
                        .map(name -> (forwards ? " after " : " before ") + name))
            .orElse("");
  }

  private static String kind(State state, boolean joins) {
    String kind = BpmnAttributes.text(state, BpmnAttributes.KIND);
    String trigger = BpmnAttributes.text(state, BpmnAttributes.TRIGGER);
    return switch (kind) {
      case "exclusiveGateway" -> joins ? "merge" : "choice";
      case "eventBasedGateway" -> "race";
      case "parallelGateway" -> joins ? "parallel join" : "parallel split";
      case "inclusiveGateway", "complexGateway" -> joins ? "inclusive join" : "inclusive choice";
      case "startEvent" -> "start";
      case "endEvent" -> "end";
      case "" ->
          state.type() == StateType.INITIAL
              ? "start"
              : state.type() == StateType.FINAL ? "end" : joins ? "merge" : "choice";
      default ->
          kind.endsWith("Event")
              ? (trigger + " event").strip()
              : kind.replaceAll("(?=\\p{Lu})", " ").toLowerCase(Locale.ROOT);
    };
  }

  private Optional<String> firstNameInside(State scope) {
    return workflow.children(scope.uri()).stream()
        .flatMap(
            child ->
                (child.name() != null ? Optional.of(child.label()) : firstNameInside(child))
                    .stream())
        .findFirst();
  }

  private Optional<String> nearestName(State origin, boolean forwards) {
    Set<String> seen = new HashSet<>(Set.of(origin.uri()));
    Deque<String> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      State state = workflow.state(open.remove());
      if (state.name() != null) {
        return Optional.of(state.label());
      }
      for (Transition way :
          forwards ? workflow.outgoing(state.uri()) : workflow.incoming(state.uri())) {
        String neighbour = forwards ? way.target() : way.source();
        if (seen.add(neighbour)) {
          open.add(neighbour);
        }
      }
    }
    return Optional.empty();
  }
}

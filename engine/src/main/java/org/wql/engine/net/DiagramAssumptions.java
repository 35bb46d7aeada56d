package org.wql.engine.net;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.EventCatching;
import org.wql.engine.model.StartEvents;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** What is assumed where a diagram does not say how it runs. */
public final class DiagramAssumptions {
  private final Workflow diagram;
  private final Predicate<Transition> isSettled;
  private final Predicate<State> hasCount;
  private final Set<String> found = new LinkedHashSet<>();

  /**
   * The assumptions that a query leaves open.
   *
   * @param isSettled whether a decision or a known variable says if a transition is taken
   * @param hasCount whether the number of an activity's instances is known
   */
  public DiagramAssumptions(
      Workflow diagram, Predicate<Transition> isSettled, Predicate<State> hasCount) {
    this.diagram = diagram;
    this.isSettled = isSettled;
    this.hasCount = hasCount;
  }

  public static List<String> of(Workflow diagram) {
    return new DiagramAssumptions(
            diagram,
            way -> false,
            state -> BpmnAttributes.count(state, BpmnAttributes.INSTANCES) > 0)
        .list();
  }

  public List<String> list() {
    starts(null);
    for (State state : diagram.states()) {
      if (state.type() == StateType.COMPOSITE) {
        starts(state.uri());
      }
      activity(state);
      event(state);
    }
    diagram.transitions().forEach(this::transition);
    return List.copyOf(found);
  }

  private void starts(@Nullable String parent) {
    StartEvents starts = new StartEvents(diagram, parent);
    if (starts.alternatives().size() > 1) {
      found.add(
          "The start events %s are taken as equally likely. FROM picks one."
              .formatted(quoted(starts.events())));
    }
    if (!starts.events().isEmpty() && !starts.loose().isEmpty()) {
      found.add(
          "No flow leads to %s, which BPMN therefore starts at once."
              .formatted(quoted(starts.loose())));
    }
  }

  private void activity(State state) {
    String name = BpmnAttributes.quoted(state);
    String loop = BpmnAttributes.text(state, BpmnAttributes.LOOP);
    if ((loop.equals("sequential") || loop.equals("parallel")) && !hasCount.test(state)) {
      String count = BpmnAttributes.text(state, BpmnAttributes.INSTANCES);
      found.add(
          "%s has several instances, but runs once until %s."
              .formatted(
                  name,
                  count.isEmpty()
                      ? "the diagram gives its loop cardinality"
                      : count + " is known"));
    }
    if (!BpmnAttributes.text(state, BpmnAttributes.LOOP_MAXIMUM).isEmpty()) {
      long maximum = BpmnAttributes.count(state, BpmnAttributes.LOOP_MAXIMUM);
      if (maximum == 0 || maximum > TokenNetBuilder.MOST_UNROLLED) {
        found.add(
            "The loop maximum of %s is left out: it is no number up to %d."
                .formatted(name, TokenNetBuilder.MOST_UNROLLED));
      }
    }
    if (BpmnAttributes.is(state, BpmnAttributes.TRIGGERED_BY_EVENT)
        && new StartEvents(diagram, state.uri())
            .events().stream()
                .noneMatch(e -> EventCatching.isThrown(e) || BpmnAttributes.isRunningTimer(e))) {
      found.add(
          "The event sub-process %s never starts: only an error, an escalation or a timer with a time can start one."
              .formatted(name));
    }
    if (BpmnAttributes.hasKind(state, "adHocSubProcess")) {
      found.add("Each step of the ad-hoc sub-process %s is taken to run once.".formatted(name));
    } else if (BpmnAttributes.hasKind(state, "complexGateway")) {
      found.add("The complex gateway %s is taken as an inclusive one.".formatted(name));
    }
    List<Transition> flows = ArcBuilder.flows(diagram, state);
    if (ArcBuilder.split(state, flows) != NetNode.Split.ONE
        && flows.stream()
            .filter(flow -> ArcBuilder.isCertain(state, flow, flows))
            .anyMatch(
                flow ->
                    flow.guard() != null
                        || Objects.requireNonNullElse(flow.probability(), 1.0) < 1)) {
      found.add(
          "Every flow out of %s is taken, whatever its probability or condition. A choice needs an exclusive gateway."
              .formatted(name));
    }
  }

  private void event(State event) {
    String name = BpmnAttributes.quoted(event);
    if (BpmnAttributes.hasKind(event, "intermediateCatchEvent")
        && BpmnAttributes.hasTrigger(event, "timer")
        && !BpmnAttributes.isRunningTimer(event)) {
      found.add(
          "The timer %s has no duration, and takes no time until time(%s) is set."
              .formatted(name, name));
    } else if (BpmnAttributes.hasTrigger(event, "compensate")
        && (event.type() == StateType.FINAL
            || BpmnAttributes.hasKind(event, "intermediateThrowEvent"))) {
      found.add("%s asks for compensation, which is not run.".formatted(name));
    }
  }

  private void transition(Transition way) {
    if (BpmnAttributes.isSequenceFlow(way)) {
      return;
    }
    State source = diagram.state(way.source());
    State target = diagram.state(way.target());
    String fact =
        "probability(%s -> %s)"
            .formatted(BpmnAttributes.quoted(source), BpmnAttributes.quoted(target));
    boolean isKnown = way.probability() != null || isSettled.test(way);
    boolean isOpen = !isKnown && ArcBuilder.normalProbability(diagram, source) == null;
    if (BpmnAttributes.hasKind(way, BpmnAttributes.LOOP)) {
      if (isOpen) {
        found.add(
            "%s repeats half of the time until %s is set."
                .formatted(BpmnAttributes.quoted(source), fact));
      }
    } else if (BpmnAttributes.isRunningTimer(target)) {
      if (isKnown) {
        found.add(
            "The timer %s races %s, so no probability or decision applies to it."
                .formatted(BpmnAttributes.quoted(target), BpmnAttributes.quoted(source)));
      }
    } else if (isOpen
        && !isThrownInside(source, target)
        && !BpmnAttributes.hasTrigger(target, "compensate")) {
      String timer =
          BpmnAttributes.hasTrigger(target, "timer")
              ? "time(" + BpmnAttributes.quoted(target) + ") or "
              : "";
      found.add(
          "The boundary event %s has the probability 0 until %s%s is set."
              .formatted(BpmnAttributes.quoted(target), timer, fact));
    }
  }

  private boolean isThrownInside(State container, State catcher) {
    return diagram.children(container.uri()).stream()
        .anyMatch(
            inner ->
                (EventCatching.isThrower(inner) && EventCatching.catches(catcher, inner))
                    || isThrownInside(inner, catcher));
  }

  private static String quoted(List<State> states) {
    return states.stream().map(BpmnAttributes::quoted).collect(Collectors.joining(", "));
  }
}

package org.wql.engine.net;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.BpmnNode;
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
            diagram, arc -> false, state -> state.bpmn().hasFixedCardinality())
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
      gateway(OutgoingFlows.of(diagram, state));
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
    if (state.bpmn().instances() != BpmnNode.Instances.ONE && !hasCount.test(state)) {
      String count = state.bpmn().cardinality();
      found.add(
          "%s has several instances, but runs once until %s."
              .formatted(
                  name,
                  count.isEmpty()
                      ? "the diagram gives its loop cardinality"
                      : count + " is known"));
    }
    if (state.bpmn().loopMaximum().isPresent()) {
      long maximum = state.bpmn().loopMaximum().getAsLong();
      if (maximum == 0 || maximum > TokenNetBuilder.MOST_UNROLLED) {
        found.add(
            "The loop maximum of %s is left out: it is no number up to %d."
                .formatted(name, TokenNetBuilder.MOST_UNROLLED));
      }
    }
    if (state.bpmn().isEventSubProcess()
        && new StartEvents(diagram, state.uri())
            .events().stream()
                .noneMatch(e -> EventCatching.isThrown(e) || e.bpmn().isRunningTimer())) {
      found.add(
          "The event sub-process %s never starts: only an error, an escalation or a timer with a time can start one."
              .formatted(name));
    }
    if (state.bpmn().is(BpmnNode.Kind.AD_HOC_SUB_PROCESS)) {
      found.add("Each step of the ad-hoc sub-process %s is taken to run once.".formatted(name));
    } else if (state.bpmn().is(BpmnNode.Kind.COMPLEX_GATEWAY)) {
      found.add("The complex gateway %s is taken as an inclusive one.".formatted(name));
    }
    OutgoingFlows flows = OutgoingFlows.of(diagram, state);
    if (flows.split() != NetNode.Split.ONE
        && flows.all().stream()
            .filter(flows::isCertain)
            .anyMatch(
                flow ->
                    flow.guard() != null
                        || Objects.requireNonNullElse(flow.probability(), 1.0) < 1)) {
      found.add(
          "Every flow out of %s is taken, whatever its probability or condition. A choice needs an exclusive gateway."
              .formatted(name));
    }
  }

  private void gateway(OutgoingFlows flows) {
    String name = BpmnAttributes.quoted(flows.state());
    if (flows.awaitsEvents() && !flows.isRace() && flows.all().stream().noneMatch(isSettled)) {
      List<State> untimed =
          flows.unableToRace().stream().filter(event -> event.values().time() == null).toList();
      found.add(
          "The events after %s are taken as equally likely, because %s. Set %s."
              .formatted(
                  name,
                  untimed.isEmpty()
                      ? quoted(flows.unableToRace()) + " is more than a wait after this gateway"
                      : "the time of " + quoted(untimed) + " is unknown",
                  untimed.isEmpty()
                      ? "their probabilities"
                      : "their times to let them race, or their probabilities"));
    } else if (flows.state().type() == StateType.BRANCH
        && !flows.state().bpmn().is(BpmnNode.Kind.NONE)
        && flows.all().stream().filter(flow -> !flow.bpmn().isDefault()).count() > 1
        && flows.all().stream()
            .anyMatch(
                flow -> flow.guard() != null && flow.bpmn().order() == 0 && isSettled.test(flow))) {
      found.add(
          "The order of the flows out of %s is not stored, so a true condition does not exclude those after it. Import the diagram again."
              .formatted(name));
    }
  }

  private void event(State event) {
    String name = BpmnAttributes.quoted(event);
    if (event.bpmn().is(BpmnNode.Kind.CATCH_EVENT)
        && event.bpmn().has(BpmnNode.Trigger.TIMER)
        && !event.bpmn().isRunningTimer()) {
      found.add(
          "The timer %s has no duration, and takes no time until %s is set."
              .formatted(name, duration(event)));
    } else if (event.bpmn().has(BpmnNode.Trigger.COMPENSATE)
        && (event.type() == StateType.FINAL || event.bpmn().is(BpmnNode.Kind.THROW_EVENT))) {
      found.add("%s asks for compensation, which is not run.".formatted(name));
    }
  }

  private void transition(Transition arc) {
    if (arc.bpmn().isSequenceFlow()) {
      return;
    }
    State source = diagram.state(arc.source());
    State target = diagram.state(arc.target());
    String fact =
        "probability(%s -> %s)"
            .formatted(BpmnAttributes.quoted(source), BpmnAttributes.quoted(target));
    boolean isKnown = arc.probability() != null || isSettled.test(arc);
    boolean isOpen = !isKnown && OutgoingFlows.of(diagram, source).normalProbability() == null;
    if (arc.bpmn().isLoopMarker()) {
      if (isOpen) {
        found.add(
            "%s repeats half of the time until %s is set."
                .formatted(BpmnAttributes.quoted(source), fact));
      }
    } else if (target.bpmn().isRunningTimer()) {
      if (isKnown) {
        found.add(
            "The timer %s races %s, so no probability or decision applies to it."
                .formatted(BpmnAttributes.quoted(target), BpmnAttributes.quoted(source)));
      }
    } else if (isOpen && !isThrownTo(target) && !target.bpmn().has(BpmnNode.Trigger.COMPENSATE)) {
      String timer = target.bpmn().has(BpmnNode.Trigger.TIMER) ? duration(target) + " or " : "";
      found.add(
          "The boundary event %s has the probability 0 until %s%s is set."
              .formatted(BpmnAttributes.quoted(target), timer, fact));
    }
  }

  /** What gives a timer its duration. */
  private static String duration(State timer) {
    String variable = timer.bpmn().timerVariable();
    return variable.isEmpty()
        ? "time(" + BpmnAttributes.quoted(timer) + ")"
        : "the variable " + variable;
  }

  private boolean isThrownTo(State catcher) {
    return diagram.states().stream()
        .filter(EventCatching::isThrower)
        .anyMatch(thrower -> EventCatching.catcher(diagram, thrower).equals(Optional.of(catcher)));
  }

  private static String quoted(List<State> states) {
    return states.stream().map(BpmnAttributes::quoted).collect(Collectors.joining(", "));
  }
}

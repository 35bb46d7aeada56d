package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** The sequence flows out of a state, and how many of them a token takes. */
public record OutgoingFlows(Workflow diagram, State state, List<Transition> all) {
  public static OutgoingFlows of(Workflow diagram, State state) {
    return new OutgoingFlows(
        diagram,
        state,
        diagram.outgoing(state.uri()).stream()
            .filter(each -> each.bpmn().isSequenceFlow())
            .toList());
  }

  public NetNode.Split split() {
    // A state that BPMN did not draw chooses one flow, as everywhere else.
    if (all.size() < 2 || state.type() == StateType.BRANCH || state.bpmn().is(BpmnNode.Kind.NONE)) {
      return all.size() > 1 && state.bpmn().isConcurrent() ? NetNode.Split.ALL : NetNode.Split.ONE;
    }
    long certain = all.stream().filter(this::isCertain).count();
    if (certain == all.size()) {
      return NetNode.Split.ALL;
    }
    boolean eitherOr =
        all.size() == 2
            && certain == 0
            && !state.bpmn().routesAsProsimos()
            && all.stream().anyMatch(flow -> flow.bpmn().isDefault());
    return eitherOr ? NetNode.Split.ONE : NetNode.Split.SOME;
  }

  /**
   * Whether a token can leave the state in more than one way, boundary events that interrupt
   * included.
   */
  public boolean hasChoice() {
    long others =
        diagram.outgoing(state.uri()).stream()
            .filter(
                each ->
                    each.bpmn().isLoopMarker()
                        || (each.bpmn().isAttachment()
                            && diagram.state(each.target()).bpmn().interrupts()))
            .count();
    return others + (split() == NetNode.Split.ALL ? 1 : all.size()) > 1;
  }

  /** Whether a state that takes several flows always takes this one. */
  boolean isCertain(Transition flow) {
    return state.bpmn().isConcurrent()
        ? !state.bpmn().isInclusive()
        : !flow.bpmn().isConditional() && !flow.bpmn().isDefault();
  }

  /** The flows that are each taken or not, whatever the others do. */
  public List<Transition> optional() {
    return split() != NetNode.Split.SOME
        ? List.of()
        : all.stream()
            .filter(
                flow ->
                    !isCertain(flow)
                        && (!flow.bpmn().isDefault() || state.bpmn().routesAsProsimos()))
            .toList();
  }

  /** The probability of an activity's only flow, which leaves the rest to its other ways out. */
  @Nullable Double normalProbability() {
    return all.size() == 1 ? all.get(0).probability() : null;
  }

  /** Whether it is an event-based gateway whose flows have no probability or guard to choose by. */
  public boolean awaitsEvents() {
    return state.bpmn().is(BpmnNode.Kind.EVENT_BASED_GATEWAY)
        && all.size() > 1
        && all.stream().allMatch(flow -> flow.probability() == null && flow.guard() == null);
  }

  /** Whether the events after it race each other, so that the first decides. */
  boolean isRace() {
    return awaitsEvents() && unableToRace().isEmpty();
  }

  /**
   * The events after it that have no time, or that are more than a plain wait after this gateway.
   */
  List<State> unableToRace() {
    return all.stream()
        .map(flow -> diagram.state(flow.target()))
        .filter(
            event ->
                event.values().time() == null
                    || diagram.incoming(event.uri()).size() > 1
                    || !diagram.children(event.uri()).isEmpty()
                    || event.bpmn().instances() != BpmnNode.Instances.ONE
                    || !diagram.outgoing(event.uri()).stream()
                        .allMatch(flow -> flow.bpmn().isSequenceFlow()))
        .toList();
  }

  /**
   * The probability with which a transition out of the state is taken; null if no number of its own
   * decides.
   */
  public @Nullable Double chance(Transition transition) {
    if (!transition.bpmn().isSequenceFlow()) {
      double untilSet = transition.bpmn().isLoopMarker() ? BranchDistribution.UNTIL_SET : 0;
      boolean follows =
          normalProbability() != null || diagram.state(transition.target()).bpmn().isRunningTimer();
      return follows ? null : Objects.requireNonNullElse(transition.probability(), untilSet);
    } else if (all.size() == 1) {
      boolean alone =
          diagram.outgoing(state.uri()).stream().filter(each -> each.probability() != null).count()
              == 1;
      return alone ? transition.probability() : null;
    } else if (state.bpmn().is(BpmnNode.Kind.EVENT_BASED_GATEWAY)) {
      List<@Nullable Double> given = new ArrayList<>();
      all.forEach(flow -> given.add(flow.probability()));
      return isRace() ? null : (Double) ChoiceRule.weights(given)[all.indexOf(transition)];
    }
    return isCertain(transition)
            || (transition.bpmn().isDefault() && !state.bpmn().routesAsProsimos())
        ? null
        : Objects.requireNonNullElse(transition.probability(), BranchDistribution.UNTIL_SET);
  }
}

package org.wql.engine.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Which event catches an error, an escalation or a cancellation. */
public final class EventCatching {
  private static final List<BpmnNode.Trigger> THROWN =
      List.of(BpmnNode.Trigger.ERROR, BpmnNode.Trigger.ESCALATION, BpmnNode.Trigger.CANCEL);

  private EventCatching() {}

  public static boolean isThrown(State event) {
    return THROWN.stream().anyMatch(event.bpmn()::has);
  }

  public static boolean isThrower(State event) {
    return isThrown(event)
        && (event.type() == StateType.FINAL || event.bpmn().is(BpmnNode.Kind.THROW_EVENT));
  }

  /**
   * The nearest event for a throw: in each scope from the inside out, the start of an event
   * sub-process, then a boundary event. An event sub-process does not catch from its own kind.
   */
  public static Optional<State> catcher(Workflow diagram, State thrower) {
    List<State> inner = new ArrayList<>(List.of(thrower));
    inner.addAll(diagram.ancestors(thrower));
    for (State state : inner) {
      Stream<State> boundary =
          diagram.outgoing(state.uri()).stream()
              .filter(each -> each.bpmn().isAttachment())
              .map(each -> diagram.state(each.target()));
      Stream<State> handlers =
          diagram.children(state.parent()).stream()
              .filter(each -> each.bpmn().isEventSubProcess() && !state.bpmn().isEventSubProcess())
              .flatMap(each -> new StartEvents(diagram, each.uri()).events().stream());
      Optional<State> found = best(thrower, boundary).or(() -> best(thrower, handlers));
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  /** Whether the token at this event goes on, or ends its scope, as at any other. */
  public static boolean goesOn(Workflow diagram, State event) {
    return !isThrower(event)
        || catcher(diagram, event)
            .map(each -> !each.bpmn().interrupts())
            .orElse(event.bpmn().has(BpmnNode.Trigger.ESCALATION));
  }

  /**
   * The one that names the code wins. Drawings often leave it out on one side, which then fits any.
   */
  private static Optional<State> best(State thrower, Stream<State> candidates) {
    String code = thrower.bpmn().code();
    return candidates
        .filter(
            each ->
                THROWN.stream()
                    .anyMatch(trigger -> thrower.bpmn().has(trigger) && each.bpmn().has(trigger)))
        .filter(
            each ->
                code.isEmpty() || each.bpmn().code().isEmpty() || each.bpmn().code().equals(code))
        .min(Comparator.comparing(each -> !each.bpmn().code().equals(code)));
  }
}

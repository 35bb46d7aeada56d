package org.wql.engine.model;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Which event catches an error, an escalation or a cancellation. */
public final class EventCatching {
  private static final Set<String> THROWN = Set.of("error", "escalation", "cancel");

  private EventCatching() {}

  public static boolean isThrown(State event) {
    return THROWN.contains(BpmnAttributes.text(event, BpmnAttributes.TRIGGER));
  }

  public static boolean isThrower(State event) {
    return isThrown(event)
        && (event.type() == StateType.FINAL || event.bpmn().is(BpmnNode.Kind.THROW_EVENT));
  }

  /** Drawings often leave the code out on one side, which then fits any. */
  public static boolean catches(State catcher, State thrower) {
    return BpmnAttributes.hasTrigger(catcher, BpmnAttributes.text(thrower, BpmnAttributes.TRIGGER))
        && (code(catcher).isEmpty() || code(thrower).isEmpty() || hasSameCode(catcher, thrower));
  }

  public static <T> Optional<T> best(State thrower, List<T> candidates, Function<T, State> event) {
    return candidates.stream()
        .filter(candidate -> catches(event.apply(candidate), thrower))
        .min(Comparator.comparing(candidate -> !hasSameCode(event.apply(candidate), thrower)));
  }

  private static boolean hasSameCode(State first, State second) {
    return code(first).equals(code(second));
  }

  private static String code(State event) {
    return event.bpmn().code();
  }
}

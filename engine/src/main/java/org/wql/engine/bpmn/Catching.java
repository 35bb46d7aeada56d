package org.wql.engine.bpmn;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;

/** Which event catches an error, an escalation or a cancellation. */
final class Catching {
  private static final Set<String> THROWN = Set.of("error", "escalation", "cancel");

  private Catching() {}

  static boolean isThrown(State event) {
    return THROWN.contains(Notation.text(event, Notation.TRIGGER));
  }

  static boolean isThrower(State event) {
    return isThrown(event)
        && (event.type() == StateType.FINAL || Notation.hasKind(event, "intermediateThrowEvent"));
  }

  /** Drawings often leave the code out on one side, which then fits any. */
  static boolean catches(State catcher, State thrower) {
    return Notation.hasTrigger(catcher, Notation.text(thrower, Notation.TRIGGER))
        && (code(catcher).isEmpty() || code(thrower).isEmpty() || hasSameCode(catcher, thrower));
  }

  static <T> Optional<T> best(State thrower, List<T> candidates, Function<T, State> event) {
    return candidates.stream()
        .filter(candidate -> catches(event.apply(candidate), thrower))
        .min(Comparator.comparing(candidate -> !hasSameCode(event.apply(candidate), thrower)));
  }

  private static boolean hasSameCode(State first, State second) {
    return code(first).equals(code(second));
  }

  private static String code(State event) {
    return Notation.text(event, Notation.CODE);
  }
}

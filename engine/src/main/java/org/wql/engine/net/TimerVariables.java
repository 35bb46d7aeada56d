package org.wql.engine.net;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.TimerDuration;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;

/** Gives the timers of a diagram the durations that variables hold. */
public final class TimerVariables {
  private TimerVariables() {}

  /** A time that is set on the timer itself wins. A number counts as seconds. */
  public static Workflow apply(
      Workflow diagram, Function<String, Optional<Object>> valueOf, Consumer<String> warnings) {
    if (diagram.states().stream().allMatch(state -> state.bpmn().timerVariable().isEmpty())) {
      return diagram;
    }
    List<State> states = new ArrayList<>();
    for (State state : diagram.states()) {
      String variable = state.bpmn().timerVariable();
      Optional<Object> value =
          variable.isEmpty() || state.values().time() != null
              ? Optional.empty()
              : valueOf.apply(variable);
      states.add(value.map(each -> timed(state, each, warnings)).orElse(state));
    }
    return diagram.with(states, diagram.transitions());
  }

  private static State timed(State timer, Object value, Consumer<String> warnings) {
    Optional<TimerDuration> read =
        value instanceof Double seconds && seconds >= 0
            ? Optional.of(new TimerDuration(seconds, 1, false))
            : TimerDuration.parse(value.toString());
    TimerDuration duration =
        read.orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.VALUE,
                    "The timer %s takes its duration from %s, which is %s. Write a time such as 10 min or \"PT10M\"."
                        .formatted(
                            BpmnAttributes.quoted(timer), timer.bpmn().timerVariable(), value)));
    if (duration.inexact()) {
      warnings.accept(
          "The timer %s counts a year as 365.25 days, and a month as a twelfth of that."
              .formatted(BpmnAttributes.quoted(timer)));
    }
    Map<String, Object> attributes = new HashMap<>(timer.attributes());
    if (duration.repeats() != 1 || value.toString().startsWith("R")) {
      attributes.put(BpmnAttributes.REPEATS, duration.repeats());
    }
    Value time = duration.repeats() == 0 ? null : new Value.Constant(duration.seconds());
    return new State(
        timer.uri(),
        timer.name(),
        timer.type(),
        timer.parent(),
        timer.values().with(Measure.TIME, time),
        attributes);
  }
}

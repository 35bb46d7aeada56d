package org.wql.engine.query.inspect;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.GuardParser;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** Checks the probabilities and guards with which one state chooses its way. */
final class ChoiceChecks {
  private static final double ROUNDING = 1e-6;

  private final Workflow workflow;
  private final GuardParser guards;

  ChoiceChecks(Workflow workflow, GuardParser guards) {
    this.workflow = workflow;
    this.guards = guards;
  }

  Stream<Finding> findings(State state) {
    List<Transition> outgoing = workflow.outgoing(state.uri());
    boolean choice = state.type() == StateType.BRANCH || outgoing.size() > 1;
    return Stream.concat(
        probabilities(state, outgoing).stream(),
        outgoing.stream().flatMap(transition -> guard(transition, choice)));
  }

  private Optional<Finding> probabilities(State state, List<Transition> outgoing) {
    boolean independent =
        workflow.semantics() == Workflow.Semantics.BPMN && state.type() != StateType.BRANCH;
    if (outgoing.isEmpty() || independent) {
      return Optional.empty();
    }
    double sum =
        outgoing.stream()
            .mapToDouble(transition -> Objects.requireNonNullElse(transition.probability(), 0.0))
            .sum();
    boolean open = outgoing.stream().anyMatch(transition -> transition.probability() == null);
    if (sum > 1 + ROUNDING || (!open && sum < 1 - ROUNDING)) {
      return Optional.of(
          Finding.warning(
              state,
              "The probabilities of its transitions sum to %s, not 1. A query scales them."
                  .formatted(WqlText.number(Math.round(sum / ROUNDING) / 1e6))));
    } else if (open && sum >= 1) {
      return Optional.of(
          Finding.warning(
              state,
              "Its probabilities sum to 1 and leave nothing to the transitions without one."));
    }
    return Optional.empty();
  }

  private Stream<Finding> guard(Transition transition, boolean choice) {
    String text = transition.guard();
    if (text == null) {
      return Stream.empty();
    }
    String guard = "The guard " + WqlText.quoted(text);
    if (!choice) {
      return Stream.of(
          Finding.warning(
              transition, guard + " is ignored: it is on the only way out, and not a Branch's."));
    }
    try {
      return guards
          .parse(text)
          .map(parsed -> unknownCalls(parsed).map(name -> " calls " + name + ", which is unknown."))
          .orElse(Stream.of(" does not parse, so it never excludes its transition."))
          .map(fault -> Finding.warning(transition, guard + fault));
    } catch (WqlException pastLimit) {
      return Stream.of(new Finding(Finding.Severity.ERROR, transition, pastLimit.detail()));
    }
  }

  /** Every function is defined where all its arguments are 1. */
  private static Stream<String> unknownCalls(Guard guard) {
    List<String> unknown = new ArrayList<>();
    Deque<Guard> open = new ArrayDeque<>(List.of(guard));
    while (!open.isEmpty()) {
      Guard part = open.poll();
      open.addAll(part.parts());
      if (part instanceof Guard.Call call) {
        int arity = call.arguments().size();
        Guard probe =
            new Guard.Call(call.function(), Collections.nCopies(arity, new Guard.Literal(1.0)));
        if (GuardEvaluation.atVisit(Map.of(), 1).value(probe) == null) {
          unknown.add(
              call.function() + " with " + arity + (arity == 1 ? " argument" : " arguments"));
        }
      }
    }
    return unknown.stream().distinct();
  }
}

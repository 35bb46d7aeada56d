package org.wql.engine.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.guard.Guard;
import org.wql.engine.guard.GuardParser;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;

/** The {@link Rule} of each state, under one query's variables and decisions. */
public final class Rules {
  private final Unfolding unfolding;
  private final Map<String, Object> variables;
  private final Map<String, List<List<Setting.Decision>>> decisions;
  private final GuardParser parser;

  /** The unfolding already holds the inputs' probabilities. */
  public Rules(Unfolding unfolding, Inputs inputs, GuardParser parser) {
    this.unfolding = unfolding;
    this.variables = inputs.variables();
    this.decisions = inputs.decisions();
    this.parser = parser;
  }

  public Rule of(State state) {
    return of(state, unfolding.workflow().outgoing(state.uri()));
  }

  /** The rule for choosing among the given transitions of a state. */
  public Rule of(State state, List<Transition> ways) {
    boolean guardsCount = state.type() == StateType.BRANCH || ways.size() > 1;
    List<Rule.Way> described = new ArrayList<>(ways.size());
    for (Transition way : ways) {
      String text = way.guard();
      Guard guard = guardsCount && text != null ? parser.parse(text).orElse(null) : null;
      described.add(new Rule.Way(way, guard, decisions.isEmpty() ? null : storedTarget(way)));
    }
    return new Rule(
        described,
        variables,
        decisions.getOrDefault(unfolding.standsFor().apply(state.uri()), List.of()));
  }

  private @Nullable String storedTarget(Transition way) {
    return unfolding.original(way) instanceof Transition stored
        ? stored.target()
        : unfolding.standsFor().apply(way.target());
  }
}

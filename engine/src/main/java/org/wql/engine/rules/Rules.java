package org.wql.engine.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.guard.Guard;
import org.wql.engine.guard.GuardParser;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** The {@link Rule} of each state, under one query's variables and decisions. */
public final class Rules {
  private final Unfolding unfolding;
  private final Map<String, Object> variables;
  private final Map<String, List<List<Setting.Decision>>> decisions;
  private final GuardParser parser;
  private final Map<String, String> counters;

  /** The unfolding already holds the inputs' probabilities. */
  public Rules(Unfolding unfolding, Inputs inputs, GuardParser parser) {
    this.unfolding = unfolding;
    this.variables = inputs.variables();
    this.decisions = inputs.decisions();
    this.parser = parser;
    this.counters = Map.of();
  }

  private Rules(Rules base, Unfolding unfolding, Map<String, String> counters) {
    this.unfolding = unfolding;
    this.variables = base.variables;
    this.decisions = base.decisions;
    this.parser = base.parser;
    this.counters = counters;
  }

  /**
   * These rules for a workflow to which copies of elements were added.
   *
   * @param counters for hidden states that only count as a visit, the counter that they raise
   */
  public Rules extended(
      Workflow workflow,
      Function<String, @Nullable String> original,
      Map<String, String> counters) {
    return new Rules(this, unfolding.extended(workflow, original), counters);
  }

  /** Whether the stored workflow runs as it is, with no value, variable or decision on top. */
  @SuppressWarnings(
      "ReferenceEquality") // Equal would do, but takes a walk over the whole workflow.
  public boolean areAsStored() {
    return unfolding.workflow() == unfolding.stored() && variables.isEmpty() && decisions.isEmpty();
  }

  /** States with the same counter count their visits together. */
  public String counter(State state) {
    String stored = unfolding.standsFor().apply(state.uri());
    return stored != null ? stored : counters.getOrDefault(state.uri(), state.uri());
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

package org.wql.engine.binding;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardParser;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** The {@link ChoiceRule} of each state, under one query's variables and decisions. */
public final class ChoiceRules {
  private final Unfolding unfolding;
  private final Map<String, Object> variables;
  private final Map<String, List<List<Setting.DecisionSetting>>> decisions;
  private final GuardParser parser;
  private final Map<String, String> counters;

  /** The unfolding already holds the inputs' probabilities. */
  public ChoiceRules(Unfolding unfolding, Inputs inputs, GuardParser parser) {
    this.unfolding = unfolding;
    this.variables = inputs.variables();
    this.decisions = inputs.decisions();
    this.parser = parser;
    this.counters = Map.of();
  }

  private ChoiceRules(ChoiceRules base, Unfolding unfolding, Map<String, String> counters) {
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
  public ChoiceRules extended(
      Workflow workflow,
      Function<String, @Nullable String> original,
      Map<String, String> counters) {
    return new ChoiceRules(this, unfolding.extended(workflow, original), counters);
  }

  /** Whether no variable or decision lies on top of the workflow. */
  public boolean areUnbound() {
    return variables.isEmpty() && decisions.isEmpty();
  }

  public boolean hasDecisions() {
    return !decisions.isEmpty();
  }

  /** States with the same counter count their visits together. */
  public String counter(State state) {
    String stored = unfolding.standsFor().apply(state.uri());
    return stored != null ? stored : counters.getOrDefault(state.uri(), state.uri());
  }

  public ChoiceRule of(State state) {
    return of(state, unfolding.workflow().outgoing(state.uri()));
  }

  /** The rule for choosing among the given transitions of a state. */
  public ChoiceRule of(State state, List<Transition> outgoing) {
    boolean guardsCount = state.type() == StateType.BRANCH || outgoing.size() > 1;
    List<ChoiceRule.Branch> described = new ArrayList<>(outgoing.size());
    for (Transition transition : outgoing) {
      String text = transition.guard();
      Guard guard = guardsCount && text != null ? parser.parse(text).orElse(null) : null;
      described.add(
          new ChoiceRule.Branch(
              transition, guard, decisions.isEmpty() ? null : storedTarget(transition)));
    }
    boolean prosimos =
        state.bpmn().routesAsProsimos()
            || outgoing.stream().anyMatch(transition -> transition.bpmn().routesAsProsimos());
    return new ChoiceRule(
        prosimos
            ? ChoiceRule.Conditions.PROSIMOS
            : state.type() == StateType.BRANCH
                ? ChoiceRule.Conditions.FIRST_TRUE
                : ChoiceRule.Conditions.EACH,
        described,
        variables,
        decisions.getOrDefault(unfolding.standsFor().apply(state.uri()), List.of()));
  }

  private @Nullable String storedTarget(Transition transition) {
    return unfolding.original(transition) instanceof Transition stored
        ? stored.target()
        : unfolding.standsFor().apply(transition.target());
  }
}

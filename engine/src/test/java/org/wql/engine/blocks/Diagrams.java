package org.wql.engine.blocks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.wql.engine.base.Limits;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Flat workflows for the solvers' tests. */
public final class Diagrams {
  private Diagrams() {}

  /** Each state leads to the next and, with the given probability, to the one after that. */
  public static BlockNet fibonacci(int size, double skip, Value time) {
    List<State> states = new ArrayList<>();
    List<Transition> transitions = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      StateType type =
          i == 0 ? StateType.INITIAL : i == size - 1 ? StateType.FINAL : StateType.SIMPLE;
      states.add(new State("urn:s" + i, null, type, null, new Values(time, Map.of()), Map.of()));
      for (int next = i + 1; next < Math.min(size, i + 3); next++) {
        transitions.add(
            new Transition("urn:t" + i + "-" + next, "urn:s" + i, "urn:s" + next)
                .withProbability(next == i + 2 ? skip : null));
      }
    }
    Unfolding plain =
        Unfolding.none(
            new Workflow(
                new WorkflowName("urn:w", null),
                Workflow.Origin.DRAWN,
                states,
                transitions,
                Map.of()));
    ChoiceRules rules = new ChoiceRules(plain, new Inputs(List.of()), text -> Optional.empty());
    return new BlockNet(
        new Problem(plain, rules, null, Set.of(), false),
        List.of(Measure.TIME),
        false,
        Limits.DEFAULTS);
  }
}

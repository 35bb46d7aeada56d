package org.wql.engine.binding;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.GuardParser;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;

/**
 * A model that all three methods can solve: its workflow has no splits or joins.
 *
 * @param from the URI of a state that runs; null for the initial one
 * @param to URIs of states that run; empty for the top-level final ones
 */
public record Problem(
    Unfolding unfolding,
    ChoiceRules rules,
    @Nullable String from,
    Set<String> to,
    boolean givenReached)
    implements RunnableModel {
  public Problem {
    to = Set.copyOf(to);
  }

  /** The problem of a workflow that runs as it is stored. */
  public static Problem plain(
      Workflow workflow,
      Inputs inputs,
      GuardParser guards,
      @Nullable State from,
      List<State> to,
      boolean givenReached) {
    Unfolding valued = inputs.applyTo(Unfolding.none(workflow));
    return new Problem(
        valued,
        new ChoiceRules(valued, inputs, guards),
        from == null ? null : from.uri(),
        to.stream().map(State::uri).collect(Collectors.toSet()),
        givenReached);
  }
}

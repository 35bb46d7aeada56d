package org.wql.engine.binding;

import java.util.Set;
import org.jspecify.annotations.Nullable;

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
}

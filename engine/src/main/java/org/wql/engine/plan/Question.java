package org.wql.engine.plan;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The runs that a query is about: what ESTIMATE, SENSITIVITY and MEASURE share.
 *
 * @param to empty for the workflow's final states; a name may hold wildcards
 * @param options the OPTIONS clause, already accepted by {@link org.wql.engine.base.Options#with}
 */
public record Question(
    Ref workflow,
    @Nullable Ref from,
    List<Ref> to,
    boolean givenReached,
    Sources sources,
    @Nullable Resume resume,
    List<Fact> facts,
    Map<String, Object> options) {

  public Question {
    to = List.copyOf(to);
    facts = List.copyOf(facts);
    options = Map.copyOf(options);
  }

  /** About all runs of a workflow as it is stored, with nothing steered. */
  public static Question unsteered(Ref workflow) {
    return new Question(workflow, null, List.of(), true, Sources.NONE, null, List.of(), Map.of());
  }

  public Question withGivenReached() {
    return new Question(workflow, from, to, true, sources, resume, facts, options);
  }
}

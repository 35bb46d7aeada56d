package org.wql.engine.catalog;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Options;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;

/**
 * A question with its names resolved against the stored workflow.
 *
 * @param to empty for the top-level final states
 * @param warnings takes whatever is assumed or left out on the way to an answer
 */
public record Request(
    Execution execution,
    Question question,
    Options options,
    Workflow workflow,
    @Nullable State from,
    List<State> to,
    Consumer<String> warnings) {

  public static Request of(Execution execution, Question question, Consumer<String> warnings) {
    return of(execution, question, execution.catalog().workflow(question.workflow()), warnings);
  }

  public Request withWarnings(Consumer<String> other) {
    return new Request(execution, question, options, workflow, from, to, other);
  }

  /** The question about a workflow that stands in for the stored one. */
  public static Request of(
      Execution execution, Question question, Workflow workflow, Consumer<String> warnings) {
    Ref from = question.from();
    return new Request(
        execution,
        question,
        execution.options().with(question.options()),
        workflow,
        from == null ? null : ElementNames.of(workflow).state(from),
        question.to().stream()
            .flatMap(ref -> ElementNames.of(workflow).matching(ref).stream())
            .distinct()
            .toList(),
        warnings);
  }
}

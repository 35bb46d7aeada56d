package org.wql.engine.mining;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Sources;

/** Makes a log's workflow forget the events after the instant of AS OF. */
public final class Rediscovery {
  private Rediscovery() {}

  /**
   * The execution's catalog already holds the log as it stood. Any other workflow stays as it is.
   */
  public static Workflow asOf(
      Workflow workflow, Question question, Execution execution, Consumer<String> warnings) {
    Sources sources = question.sources();
    if (sources.asOf() == null) {
      return workflow;
    } else if (workflow.semantics() != Workflow.Semantics.DIRECTLY_FOLLOWS) {
      if (workflow.origin() == Workflow.Origin.DISCOVERED) {
        warnings.accept(
            "AS OF cuts the records, but \"%s\" keeps what it learned from later events."
                .formatted(workflow.label()));
      } else if (question.resume() == null
          && sources.record() == null
          && !sources.choosesRecords()
          && !sources.learnProbabilities()) {
        warnings.accept(
            "AS OF has no effect, since this estimate reads no record. Add USING ALL RECORDS or RESUME.");
      }
      return workflow;
    }
    List<CaseRecord> then = execution.catalog().records(workflow.uri());
    if (then.stream().allMatch(record -> record.trace().steps().isEmpty())) {
      throw new WqlException(
          ErrorCode.VALUE,
          "No case of \"%s\" had taken a step by %s."
              .formatted(workflow.label(), sources.asOf().local()));
    } else if (DirectlyFollowsMiner.wasEdited(workflow)) {
      warnings.accept(
          "Under AS OF the workflow is discovered anew from the log as it stood, without the edits made to it.");
    }
    Workflow discovered =
        DirectlyFollowsMiner.discover(workflow.id(), then, Set.of(), execution.watchdog());
    return workflow.with(discovered.states(), discovered.transitions());
  }
}

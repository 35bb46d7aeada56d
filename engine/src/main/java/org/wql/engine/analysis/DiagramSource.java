package org.wql.engine.analysis;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.LogSnapshot;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.plan.Question;

/** What runs for a workflow with gateways. */
public final class DiagramSource {
  private DiagramSource() {}

  /** Fills in the call activities first, so that a question can name the steps inside them. */
  public static Request request(Execution today, Question question, Consumer<String> warnings) {
    Execution execution = LogSnapshot.forEstimate(today, question, warnings);
    Workflow stored = execution.catalog().workflow(question.workflow());
    Workflow filled =
        CallActivityExpansion.inline(stored, execution.catalog(), execution.limits(), warnings);
    return Request.of(
        execution,
        question,
        applies(filled) ? DiagramModel.withIndependentWays(filled) : filled,
        warnings);
  }

  /** The model of what remains of a case whose tokens stand at a marking. */
  static BiFunction<Inputs, CaseMarking, RunnableModel> remaining(Request request) {
    return (inputs, marking) -> new DiagramModel(request, inputs, marking).model();
  }

  static boolean applies(Workflow workflow) {
    return workflow.hasGateways();
  }

  static RunnableModel process(Request request, Inputs inputs) {
    return new DiagramModel(request, inputs).model();
  }
}

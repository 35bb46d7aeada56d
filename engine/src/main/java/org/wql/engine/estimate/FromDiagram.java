package org.wql.engine.estimate;

import java.util.function.Consumer;
import org.wql.engine.bpmn.Calls;
import org.wql.engine.bpmn.Diagram;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Question;
import org.wql.engine.rules.Inputs;
import org.wql.engine.rules.Model;
import org.wql.engine.rules.Request;

/** What runs for a workflow with gateways. */
final class FromDiagram {
  private FromDiagram() {}

  /** Fills in the call activities first, so that a question can name the steps inside them. */
  static Request request(Execution execution, Question question, Consumer<String> warnings) {
    Workflow stored = execution.catalog().workflow(question.workflow());
    Workflow filled = Calls.inline(stored, execution.catalog(), execution.limits(), warnings);
    return Request.of(
        execution,
        question,
        applies(filled) ? Diagram.withIndependentWays(filled) : filled,
        warnings);
  }

  static boolean applies(Workflow workflow) {
    return Diagram.hasGateways(workflow);
  }

  static Model process(Request request, Inputs inputs) {
    return new Diagram(request, inputs).model();
  }
}

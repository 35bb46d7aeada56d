package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.CallActivityExpansion;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.mining.LogSnapshot;
import org.wql.engine.model.State;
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
        applies(filled) ? DiagramModel.withIndependentFlows(filled) : filled,
        warnings);
  }

  /** The model of what remains of a case whose tokens stand at a marking. */
  static BiFunction<Inputs, CaseMarking, RunnableModel> remaining(Request request) {
    return (inputs, marking) -> new DiagramModel(request, inputs, marking).model();
  }

  static boolean applies(Workflow workflow) {
    return workflow.hasGateways();
  }

  private record UnfoldingKey(@Nullable String from, List<String> to, boolean givenReached) {}

  private record UnfoldedDiagram(Problem problem, List<String> warnings) {}

  private record UnfoldedDiagrams(RecentResults<UnfoldingKey, UnfoldedDiagram> recent) {}

  /**
   * A diagram without inputs is unfolded once, so that later queries also find its compiled nets.
   */
  static RunnableModel process(Request request, Inputs inputs) {
    if (!inputs.layers().isEmpty()) {
      return new DiagramModel(request, inputs).model();
    }
    RecentResults<UnfoldingKey, UnfoldedDiagram> recent =
        request
            .workflow()
            .derived(
                UnfoldedDiagrams.class, workflow -> new UnfoldedDiagrams(new RecentResults<>()))
            .recent();
    UnfoldingKey key =
        new UnfoldingKey(
            request.from() == null ? null : request.from().uri(),
            request.to().stream().map(State::uri).toList(),
            request.question().givenReached());
    UnfoldedDiagram known = recent.get(key);
    if (known != null) {
      known.warnings().forEach(request.warnings());
      return known.problem();
    }
    List<String> warnings = new ArrayList<>();
    RunnableModel model =
        new DiagramModel(request.withWarnings(request.warnings().andThen(warnings::add)), inputs)
            .model();
    if (model instanceof Problem problem) {
      recent.put(key, new UnfoldedDiagram(problem, List.copyOf(warnings)));
    }
    return model;
  }
}

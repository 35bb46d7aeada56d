package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.State;

/** The latest unfoldings of a diagram that no query changed, which live as long as it does. */
final class DiagramCache {
  private DiagramCache() {}

  private record UnfoldingKey(@Nullable String from, List<String> to, boolean givenReached) {}

  private record UnfoldedDiagram(Problem problem, List<String> warnings) {}

  private record UnfoldedDiagrams(RecentResults<UnfoldingKey, UnfoldedDiagram> recent) {}

  /**
   * A diagram without inputs is unfolded once, so that later queries also find its compiled nets.
   */
  static RunnableModel model(Request request, Inputs inputs) {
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

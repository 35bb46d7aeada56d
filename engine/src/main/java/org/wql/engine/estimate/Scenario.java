package org.wql.engine.estimate;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Facts;
import org.wql.engine.model.Element;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Fact;
import org.wql.engine.plan.Question;
import org.wql.engine.rules.Inputs;
import org.wql.engine.rules.Layer;
import org.wql.engine.rules.Model;
import org.wql.engine.rules.Request;

/** A request with one set of inputs, and the model that runs for them. */
final class Scenario {
  static final String WHERE = "WHERE";

  private final Request request;
  private final @Nullable String name;
  private final Inputs inputs;
  private final int recordLayers;
  private @Nullable Model model;

  private Scenario(Request request, @Nullable String name, Inputs inputs, int recordLayers) {
    this.request = request;
    this.name = name;
    this.inputs = inputs;
    this.recordLayers = recordLayers;
  }

  /** With the request's records and its WHERE block. */
  static Scenario of(Request request) {
    List<Layer> layers = FromRecords.layers(request);
    return new Scenario(request, null, new Inputs(layers), layers.size())
        .with(null, WHERE, request.question().facts());
  }

  Scenario with(@Nullable String newName, String source, List<Fact> facts) {
    return with(newName, new Layer(source, Facts.resolve(request.workflow(), facts)));
  }

  Scenario with(@Nullable String newName, Layer layer) {
    return new Scenario(
        request, newName, layer.settings().isEmpty() ? inputs : inputs.with(layer), recordLayers);
  }

  /** The same inputs with a model that was derived from this one's. */
  Scenario running(Model derived) {
    Scenario scenario = new Scenario(request, name, inputs, recordLayers);
    scenario.model = derived;
    return scenario;
  }

  /** The same inputs, conditioned on reaching the end instead of steered to it. */
  Scenario unsteered() {
    Question asked = request.question();
    Request given =
        new Request(
            request.execution(),
            asked.withGivenReached(),
            request.options(),
            request.workflow(),
            request.from(),
            request.to(),
            warning -> {});
    return new Scenario(given, name, inputs, recordLayers);
  }

  Request request() {
    return request;
  }

  /** Null outside COMPARE. */
  @Nullable String name() {
    return name;
  }

  Inputs inputs() {
    return inputs;
  }

  /** Whether the layer of this rank was written in the query, not taken from records. */
  boolean isFromQuery(int rank) {
    return rank >= recordLayers;
  }

  Model model() {
    if (model == null) {
      Workflow workflow = request.workflow();
      if (workflow.origin() == Workflow.Origin.DISCOVERED) {
        model = FromRecords.discovered(request, inputs);
      } else {
        model =
            FromDiagram.applies(workflow)
                ? FromDiagram.process(request, inputs)
                : request.plainProblem(inputs);
      }
    }
    return model;
  }

  /** The names of the costs that some element carries here, in order. */
  SortedSet<String> costs() {
    return model().unfolding().workflow().derived(CostNames.class, CostNames::of).names();
  }

  private record CostNames(SortedSet<String> names) {
    static CostNames of(Workflow workflow) {
      return new CostNames(
          Stream.<Element>concat(workflow.states().stream(), workflow.transitions().stream())
              .flatMap(element -> element.values().costs().keySet().stream())
              .collect(Collectors.toCollection(TreeSet::new)));
    }
  }
}

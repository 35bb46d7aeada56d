package org.wql.engine.analysis;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.wql.engine.binding.Inputs;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;

/** Repeats what a workflow's import assumed, where it bears on what a query asks. */
public final class ImportWarnings {
  private ImportWarnings() {}

  /** A state's assumption is left out if the query replaces its value, or starts after it. */
  public static void repeat(Scenario scenario, List<Measure> measures, Consumer<String> warnings) {
    Workflow workflow = scenario.request().workflow();
    Predicate<State> runs = state -> isAfterStart(scenario.request(), state);
    ImportAssumption.warnings(workflow, ImportAssumption.Topic.ROUTE, runs).forEach(warnings);
    for (Measure measure : measures) {
      ImportAssumption.warnings(
              workflow,
              ImportAssumption.Topic.of(measure),
              runs.and(state -> !isReplaced(scenario.inputs(), state, measure)))
          .forEach(warnings);
    }
  }

  private static boolean isAfterStart(Request request, State state) {
    State from = request.from();
    if (from == null || from.uri().equals(state.uri())) {
      return true;
    }
    FlowGraph graph = FlowGraph.of(request.workflow());
    BitSet start = new BitSet();
    start.set(graph.number(from));
    // The boundary events of a sub-process around the start still race it.
    graph.workflow().ancestors(from).forEach(around -> start.set(graph.number(around)));
    return graph.after(start).get(graph.number(state));
  }

  private static boolean isReplaced(Inputs inputs, State state, Measure measure) {
    return inputs.layers().stream()
        .flatMap(layer -> layer.settings().stream())
        .anyMatch(
            setting ->
                setting instanceof Setting.AmountSetting amount
                    && amount.measure().equals(measure)
                    && amount.element().equals(state.uri()));
  }
}

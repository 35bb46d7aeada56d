package org.wql.importer.bpmn;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;

/** The times, costs and probabilities that a simulator's parameters give, by element id. */
final class Parameters {
  private static final String COST = "cost";
  private static final double HOUR = 3600;

  private final Map<String, Values> values = new LinkedHashMap<>();
  private final Map<String, Double> probabilities = new LinkedHashMap<>();

  /**
   * How one resource does a task.
   *
   * @param weight its share of the work, relative to the task's other resources
   * @param hourlyCost null where none is known
   */
  record Work(double weight, Value time, @Nullable Double hourlyCost) {}

  void work(String id, List<Work> work, double fixedCost) {
    Map<String, Value> costs = new HashMap<>();
    if (fixedCost != 0 || work.stream().anyMatch(each -> each.hourlyCost() != null)) {
      costs.put(COST, mixed(work, each -> cost(each, fixedCost)));
    }
    values.put(id, new Values(mixed(work, Work::time), costs));
  }

  void fixedCost(String id, double cost) {
    values.put(id, new Values(null, Map.of(COST, new Value.Constant(cost))));
  }

  void probability(String flow, double probability) {
    Transition.requireProbability(probability);
    probabilities.put(flow, probability);
  }

  private static Value cost(Work work, double fixedCost) {
    double perHour = Objects.requireNonNullElse(work.hourlyCost(), 0.0);
    if (work.time() instanceof Value.Constant time) {
      return new Value.Constant(fixedCost + perHour * time.number() / HOUR);
    }
    return perHour == 0
        ? new Value.Constant(fixedCost)
        : new Value.Scaled(notNegative(work.time()), perHour / HOUR, fixedCost);
  }

  /** A normal time is conditioned on not being negative, but a normal cost is not. */
  private static Value notNegative(Value time) {
    if (time instanceof Value.Mixture mixture) {
      return new Value.Mixture(
          mixture.parts().stream()
              .map(part -> new Value.Mixture.Part(part.weight(), notNegative(part.value())))
              .toList());
    }
    return time.lowest() < 0 ? new Value.Truncated(time, 0, Double.POSITIVE_INFINITY) : time;
  }

  private static Value mixed(List<Work> work, Function<Work, Value> value) {
    Map<Value, Double> weights = new LinkedHashMap<>();
    work.forEach(each -> weights.merge(value.apply(each), each.weight(), Double::sum));
    if (weights.size() == 1) {
      return weights.keySet().iterator().next();
    }
    return new Value.Mixture(
        weights.entrySet().stream()
            .map(entry -> new Value.Mixture.Part(entry.getValue(), entry.getKey()))
            .toList());
  }

  /** The ids that these parameters speak of. */
  List<String> ids() {
    return Stream.concat(values.keySet().stream(), probabilities.keySet().stream()).toList();
  }

  Workflow applyTo(Workflow workflow, BpmnDocument source) {
    return workflow.with(
        workflow.states().stream().map(state -> applyTo(state, source)).toList(),
        workflow.transitions().stream().map(flow -> applyTo(flow, workflow)).toList());
  }

  private State applyTo(State state, BpmnDocument source) {
    Values given = values.get(BpmnAttributes.text(state, BpmnAttributes.ID));
    if (given == null) {
      return state;
    } else if (BpmnAttributes.hasKind(state, "boundaryEvent")
        && !BpmnAttributes.hasTrigger(state, "timer")) {
      source.warn(
          "The time until \"%s\" happens was left out: a boundary event that is no timer has a probability instead."
              .formatted(state.label()));
      return state;
    }
    Value time = given.time() != null ? given.time() : state.values().time();
    return state.withValues(new Values(time, given.costs()));
  }

  /** Editors also write a probability for flows that are no choice. */
  private Transition applyTo(Transition flow, Workflow workflow) {
    Double probability = probabilities.get(BpmnAttributes.text(flow, BpmnAttributes.ID));
    boolean isChoice =
        workflow.outgoing(flow.source()).stream().filter(BpmnAttributes::isSequenceFlow).count() > 1
            && !BpmnAttributes.hasKind(workflow.state(flow.source()), "parallelGateway");
    return probability != null && isChoice ? flow.withProbability(probability) : flow;
  }
}

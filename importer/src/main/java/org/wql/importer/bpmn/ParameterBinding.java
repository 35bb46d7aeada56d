package org.wql.importer.bpmn;

import static org.wql.engine.model.ImportAssumption.Topic.ROUTE;
import static org.wql.engine.model.ImportAssumption.Topic.TIME;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.Element;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;

/** Puts a simulator's parameters into a file's workflows. */
final class ParameterBinding {
  private static final String CONDITION = "condition";

  private final Parameters parameters;
  private final BpmnDocument source;

  ParameterBinding(Parameters parameters, Definitions definitions) {
    this.parameters = parameters;
    this.source = definitions.source();
  }

  List<Workflow> applyTo(List<Workflow> workflows) {
    if (parameters.cases > 0 && !parameters.arrivals.isEmpty()) {
      source.warn(
          "The parameters simulate %1$d cases. For that run, ask UNDER LOAD FOR %1$d CASES."
              .formatted(parameters.cases));
    }
    return workflows.stream().map(each -> applyTo(each, workflows.size() == 1)).toList();
  }

  private Workflow applyTo(Workflow drawn, boolean isOnlyOne) {
    Workflow valued =
        drawn.with(drawn.states().stream().map(this::applyTo).toList(), drawn.transitions());
    return valued
        .with(
            valued.states(),
            valued.transitions().stream().map(way -> applyTo(way, valued)).toList())
        .withLoad(load(drawn, isOnlyOne));
  }

  private static String id(Element element) {
    return BpmnAttributes.text(element, BpmnAttributes.ID);
  }

  /** Of several processes, each gets the resources that it needs. */
  private LoadModel load(Workflow workflow, boolean isOnlyOne) {
    Map<String, Need> needs = new HashMap<>();
    for (State state : workflow.states()) {
      Need need = parameters.needs.get(id(state));
      if (need != null && state.bpmn().isActivity()) {
        needs.put(state.uri(), need);
      }
    }
    Set<String> needed =
        needs.values().stream()
            .flatMap(need -> need.resources().stream())
            .collect(Collectors.toSet());
    return new LoadModel(
        parameters.resources().stream()
            .filter(resource -> isOnlyOne || needed.contains(resource.name()))
            .toList(),
        needs,
        parameters.arrivals.getOrDefault(
            String.valueOf(workflow.attributes().get(BpmnAttributes.ID)),
            parameters.arrivals.getOrDefault(BpmnDocument.WHOLE_FILE, List.of())),
        List.copyOf(parameters.variables.values()),
        parameters.zone);
  }

  private State applyTo(State state) {
    Map<String, Object> attributes = new HashMap<>(state.attributes());
    if (parameters.prosimosGateways.contains(id(state))) {
      attributes.put(BpmnAttributes.ROUTING, BpmnAttributes.PROSIMOS);
    }
    if (parameters.ignoresMarkers && attributes.containsKey(BpmnAttributes.LOOP)) {
      assume(state, "%s runs once, since Prosimos ignores loop and multi-instance markers.", ROUTE);
      attributes.remove(BpmnAttributes.TEST_BEFORE);
      if (!BpmnAttributes.text(state, BpmnAttributes.LOOP).equals("standard")) {
        attributes.put(BpmnAttributes.INSTANCES, 1L);
      }
    }
    Values given = parameters.values.getOrDefault(id(state), Values.NONE);
    Value own = state.values().time();
    Value time = given.time();
    if (time != null && happensByChance(state)) {
      assume(
          state,
          "The time until %s happens was left out: a boundary event that is no timer has a probability instead.",
          ROUTE);
      time = null;
    } else if (time != null) {
      boolean hadVariable = attributes.remove(BpmnAttributes.TIMER_VARIABLE) != null;
      if ((hadVariable || (own != null && !own.equals(time))) && !parameters.isOwnExport) {
        assume(state, "The timer %s waits as the parameters say, not as the diagram does.", TIME);
      }
    }
    return state
        .withAttributes(attributes)
        .withValues(new Values(time != null ? time : own, given.costs()));
  }

  private boolean happensByChance(State state) {
    return state.bpmn().is(BpmnNode.Kind.BOUNDARY_EVENT)
        && !state.bpmn().has(BpmnNode.Trigger.TIMER)
        && !parameters.isOwnExport;
  }

  private Transition applyTo(Transition way, Workflow workflow) {
    State from = workflow.state(way.source());
    State to = workflow.state(way.target());
    if (way.bpmn().isLoopMarker() && parameters.ignoresMarkers) {
      return way.withProbability(0.0).withGuard(null);
    } else if (!way.bpmn().isSequenceFlow()) {
      return way.withProbability(parameters.probabilities.getOrDefault(id(to), way.probability()));
    }
    Value delay = parameters.delays.get(id(to));
    Values own =
        parameters.isOwnExport ? parameters.values.getOrDefault(id(way), Values.NONE) : Values.NONE;
    Transition flow = way.withValues(delay == null ? own : own.with(Measure.TIME, delay));
    String guard = parameters.guards.get(id(flow));
    if (guard != null) {
      flow = without(flow, CONDITION).withGuard(guard.isEmpty() ? null : guard);
    }
    Double probability = parameters.probabilities.get(id(flow));
    if (probability != null && (parameters.isOwnExport || isChoice(from, workflow))) {
      return flow.withProbability(probability);
    }
    return parameters.ignoresMarkers && from.bpmn().isActivity() ? certain(flow, from) : flow;
  }

  /** Editors also write a probability for flows that are no choice, and for those of a race. */
  private boolean isChoice(State state, Workflow workflow) {
    List<Transition> flows =
        workflow.outgoing(state.uri()).stream()
            .filter(each -> each.bpmn().isSequenceFlow())
            .toList();
    boolean isRace =
        parameters.ignoresMarkers
            && state.bpmn().is(BpmnNode.Kind.EVENT_BASED_GATEWAY)
            && flows.stream()
                .allMatch(flow -> workflow.state(flow.target()).values().time() != null);
    return flows.size() > 1 && !isRace && !state.bpmn().is(BpmnNode.Kind.PARALLEL_GATEWAY);
  }

  private Transition certain(Transition flow, State activity) {
    if (!flow.bpmn().isDefault() && flow.guard() == null) {
      return flow;
    }
    assume(
        activity, "Every flow out of %s is taken, since Prosimos ignores their conditions.", ROUTE);
    return without(without(flow, CONDITION), BpmnAttributes.DEFAULT).withGuard(null);
  }

  private static Transition without(Transition flow, String attribute) {
    Map<String, Object> attributes = new HashMap<>(flow.attributes());
    attributes.remove(attribute);
    return flow.withAttributes(attributes);
  }

  private void assume(State state, String sentence, ImportAssumption.Topic topic) {
    source.assume(id(state), sentence.replace("%s", BpmnAttributes.quoted(state)), topic);
  }
}

package org.wql.engine.analysis;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.blocks.BlockUnfolder;
import org.wql.engine.blocks.UnstructuredFlow;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Request;
import org.wql.engine.events.DeadlockSampler;
import org.wql.engine.events.SimulationModel;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.StructureRules;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.ArcRules;
import org.wql.engine.net.BoundNet;
import org.wql.engine.net.CaseMarking;
import org.wql.engine.net.DiagramAssumptions;
import org.wql.engine.net.InitialMarking;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.OutgoingFlows;
import org.wql.engine.net.RoutingRules;
import org.wql.engine.net.TimerVariables;
import org.wql.engine.net.TokenNet;
import org.wql.engine.net.TokenNetBuilder;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Ref;
import org.wql.engine.simulation.TokenModel;

/** A workflow with gateways under one query's values, and the model that answers the query. */
public final class DiagramModel {
  private final Request request;
  private final Inputs inputs;
  private final Workflow valued;
  private final BoundNet bound;

  public DiagramModel(Request request, Inputs inputs) {
    this(request, inputs, null);
  }

  /** With a marking, the model is about what remains of a running case, and runs with tokens. */
  public DiagramModel(Request request, Inputs inputs, @Nullable CaseMarking marking) {
    this.request = request;
    this.inputs = inputs;
    Workflow stored = request.workflow();

    this.valued =
        TimerVariables.apply(
            inputs.applyTo(Unfolding.none(withIndependentFlows(stored))).workflow(),
            this::valueOf,
            request.warnings());
    TokenNet net = TokenNetBuilder.forQuery(valued, inputs, this::instances, watchdog());
    Set<NetNode> to = new LinkedHashSet<>();
    request.to().forEach(state -> to.addAll(net.performances(state.uri())));
    NetNode from = request.from() == null ? null : performance(net, request.from());
    RoutingRules routing =
        new RoutingRules(net, valued, this::arcRules, to, !request.question().givenReached());
    InitialMarking resumption = marking == null ? null : new InitialMarking(marking, net);
    this.bound = new BoundNet(valued, net, routing, from, resumption, to);
  }

  private ArcRules arcRules() {
    return new ArcRules(inputs.variables(), request.execution().guards());
  }

  BoundNet bound() {
    return bound;
  }

  /** The gateways of a workflow at which a case can deadlock, whatever its variables. */
  public static List<StructureRules.Fault> deadlocks(Workflow workflow, Execution execution) {
    Question unsteered = Question.unsteered(Ref.name(workflow.label()));
    Request request = Request.of(execution, unsteered, workflow, warning -> {});
    DiagramModel diagram = new DiagramModel(request, new Inputs(List.of()));
    try {
      diagram.unfolded();
      return List.of();
    } catch (UnstructuredFlow mayDeadlock) {
      return new DeadlockSampler(new SimulationModel(diagram.bound), execution.watchdog())
          .deadlocks();
    }
  }

  /** Regions where the diagram's concurrency nests, so that every method applies; else tokens. */
  public RunnableModel model() {
    new DiagramAssumptions(valued, this::isSettled, state -> knownInstances(state).isPresent())
        .list()
        .forEach(request.warnings());
    if (bound.resumption() != null) {
      bound.resumption().assumptions().forEach(request.warnings());
      return withTokens("The case goes on among concurrent flows that do not nest.");
    }
    try {
      return unfolded();
    } catch (UnstructuredFlow reason) {
      return withTokens(requireNonNull(reason.getMessage()));
    }
  }

  private Problem unfolded() throws UnstructuredFlow {
    Problem problem =
        BlockUnfolder.unfold(
            bound, arcRules(), request.workflow(), request.question().givenReached(), watchdog());
    // The solvers warn of the other choices themselves.
    BitSet reachable = bound.reachable();
    bound.routing().warnOfSteering(n -> n.forks() && reachable.get(n.index), request.warnings());
    return problem;
  }

  TokenModel withTokens(String reason) {
    SimulationModel model = new SimulationModel(bound);
    DeadlockSampler sampler = new DeadlockSampler(model, watchdog());
    if (sampler.isHopeless()) {
      throw new WqlException(ErrorCode.CANNOT_FINISH, sampler.failure());
    }
    sampler.deadlock().ifPresent(request.warnings());
    BitSet reachable = bound.reachable();
    bound.routing().warnOfSteering(node -> reachable.get(node.index), request.warnings());
    return new TokenModel(
        Unfolding.none(request.workflow()).with(valued),
        request.question().givenReached(),
        reason,
        model,
        sampler);
  }

  private Watchdog watchdog() {
    return request.execution().watchdog();
  }

  /** Marks the states whose probabilities need not sum to 1, so that facts leave the others be. */
  public static Workflow withIndependentFlows(Workflow diagram) {
    return diagram
        .derived(MarkedDiagram.class, stored -> new MarkedDiagram(marked(stored)))
        .diagram();
  }

  /**
   * The probability of an arc out of such a state, set or not; null if it has none of its own, as
   * after a parallel gateway.
   */
  public static @Nullable Double chance(Workflow diagram, Transition arc) {
    return OutgoingFlows.of(diagram, diagram.state(arc.source())).chance(arc);
  }

  private record MarkedDiagram(Workflow diagram) {}

  private static Workflow marked(Workflow diagram) {
    List<State> states = new ArrayList<>();
    for (State state : diagram.states()) {
      OutgoingFlows flows = OutgoingFlows.of(diagram, state);
      Map<String, Object> attributes = new HashMap<>(state.attributes());
      attributes.put(
          Inputs.INDEPENDENT,
          flows.all().size() < diagram.outgoing(state.uri()).size()
              || flows.split() != NetNode.Split.ONE
              || flows.awaitsEvents());
      states.add(
          new State(
              state.uri(), state.name(), state.type(), state.parent(), state.values(), attributes));
    }
    return diagram.with(states, diagram.transitions());
  }

  private static NetNode performance(TokenNet net, State state) {
    return net.performances(state.uri()).stream()
        .findFirst()
        .orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.CANNOT_FINISH,
                    BpmnAttributes.quoted(state) + " lies in a sub-process that has no instance."));
  }

  private long instances(State activity) {
    return knownInstances(activity).orElse(1L);
  }

  /** The loop cardinality, which may be an expression over the query's variables. */
  private Optional<Long> knownInstances(State activity) {
    String written = activity.bpmn().cardinality();
    Optional<Object> count = written.isEmpty() ? Optional.empty() : valueOf(written);
    if (count.isEmpty()) {
      return Optional.empty();
    } else if (count.get() instanceof Double number && number >= 0 && number % 1 == 0) {
      return Optional.of(number.longValue());
    }
    throw new WqlException(
        ErrorCode.VALUE,
        "The number of instances of %s must be a whole number, but is %s."
            .formatted(BpmnAttributes.quoted(activity), count.get()));
  }

  private Optional<Object> valueOf(String expression) {
    return request
        .execution()
        .guards()
        .parse(expression)
        .map(GuardEvaluation.atVisit(inputs.variables(), 1)::value);
  }

  private boolean isSettled(Transition arc) {
    return (arc.guard() != null && valueOf(arc.guard()).isPresent())
        || inputs.decisions().getOrDefault(arc.source(), List.of()).stream()
            .flatMap(List::stream)
            .anyMatch(decision -> decision.target().equals(arc.target()));
  }
}

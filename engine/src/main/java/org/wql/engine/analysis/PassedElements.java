package org.wql.engine.analysis;

import com.carrotsearch.hppc.IntArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.WorkflowExpressions;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.StepGraph;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.Element;
import org.wql.engine.model.FlowArc;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * Which stored elements the runs of a solved scenario can pass. Each answer errs towards "may", and
 * costs one search of the graph.
 */
public final class PassedElements {
  private final Scenario scenario;
  private final Request request;
  private final Workflow workflow;
  private @Nullable BitSet afterStart;
  private @Nullable BitSet beforeEnd;
  private @Nullable Set<String> onSuccessfulRuns;

  public PassedElements(Scenario scenario) {
    this.scenario = scenario;
    request = scenario.request();
    workflow = request.workflow();
  }

  /** Why a setting's element lies beyond the question, as a clause; null if it may not. */
  public @Nullable String whyNotPassed(Setting setting) {
    if (setting instanceof Setting.AmountSetting amount) {
      return whyNotCounted(amount.element());
    } else if (setting instanceof Setting.ScaleSetting scale) {
      return whyNotCounted(scale.element());
    } else if (setting instanceof Setting.VariableSetting variable) {
      boolean read =
          workflow.states().stream()
              .filter(this::mayChooseAt)
              .flatMap(
                  state -> WorkflowExpressions.at(state, workflow, request.execution().guards()))
              .flatMap(Guard::variables)
              .anyMatch(variable.name()::equals);
      return read ? null : "it is read only outside FROM and TO";
    }
    String source = setting instanceof Setting.DecisionSetting decision ? decision.source() : null;
    if (setting instanceof Setting.ProbabilitySetting probability
        && workflow.element(probability.transition()) instanceof Transition transition) {
      source = transition.source();
    }
    return source == null || mayChooseAt(workflow.state(source))
        ? null
        : "the choice after %s lies outside FROM and TO"
            .formatted(workflow.describe(workflow.state(source)));
  }

  /** By structure alone: a choice may matter just because it keeps runs from where it is made. */
  private boolean mayChooseAt(State state) {
    return liesBetween(state) && !endsTheRun(state);
  }

  private boolean endsTheRun(State state) {
    return request.question().resume() == null
        && !state.type().holdsStates()
        && !workflow.hasGateways()
        && request.to().stream().anyMatch(end -> end.uri().equals(state.uri()));
  }

  private @Nullable String whyNotCounted(String uri) {
    Element element = Objects.requireNonNull(workflow.element(uri));
    boolean between =
        element instanceof Transition transition
            ? mayChooseAt(workflow.state(transition.source()))
            : liesBetween((State) element);
    if (between && (!isTracedByNet(element) || mayLieOnSuccessfulRun(uri))) {
      return null;
    }
    String name = workflow.describe(element);
    if (request.question().resume() != null) {
      return "what remains of the case does not pass " + name;
    }
    return request.from() == null && request.to().isEmpty()
        ? "no run that gets to the end passes " + name
        : "no run between FROM and TO passes " + name;
  }

  /**
   * A diagram's events and flows may lend their times to states that only its compiled form has.
   */
  private boolean isTracedByNet(Element element) {
    return !workflow.hasGateways()
        || (element instanceof State state
            && state.type() == StateType.SIMPLE
            && state.bpmn().isActivity()
            && !awaitedByGateway(state));
  }

  private boolean awaitedByGateway(State task) {
    return workflow.incoming(task.uri()).stream()
        .anyMatch(
            flow -> workflow.state(flow.source()).bpmn().is(BpmnNode.Kind.EVENT_BASED_GATEWAY));
  }

  /**
   * Concurrent threads may run beside FROM or TO, so only a workflow with one thread is cut by
   * them.
   */
  private boolean liesBetween(State state) {
    FlowGraph graph = FlowGraph.of(workflow);
    State from = request.from();
    if (request.question().resume() != null
        || (from == null && request.to().isEmpty())
        || state.type().holdsStates()) {
      return true;
    } else if (afterStart == null || beforeEnd == null) {
      boolean oneThread =
          workflow.states().stream().allMatch(each -> each.parent() == null)
              && !workflow.hasGateways();
      afterStart = reached(graph, from, oneThread);
      beforeEnd = new BitSet();
      for (State end : request.to()) {
        graph.addWithEarlier(graph.number(end), beforeEnd);
      }
      if (request.to().isEmpty() || !oneThread) {
        beforeEnd.set(0, graph.size());
      }
    }
    return afterStart.get(graph.number(state)) && beforeEnd.get(graph.number(state));
  }

  private BitSet reached(FlowGraph graph, @Nullable State from, boolean stopsAtEnd) {
    BitSet found = new BitSet();
    List<State> starts = new ArrayList<>(from == null ? graph.starts(null) : List.of(from));
    if (from != null) {
      // Boundary events and event sub-processes around the start still race it.
      starts.addAll(workflow.ancestors(from));
    }
    starts.forEach(start -> found.set(graph.number(start)));
    if (!stopsAtEnd) {
      workflow.states().stream()
          .filter(
              state ->
                  workflow.incoming(state.uri()).isEmpty()
                      && state.type() != StateType.INITIAL
                      && state.type() != StateType.REGION)
          .forEach(unconnected -> found.set(graph.number(unconnected)));
      found.or(graph.after(found));
      return found;
    }
    IntArrayDeque open = IntArrayDeque.from(found.stream().toArray());
    while (!open.isEmpty()) {
      int state = open.removeFirst();
      for (FlowArc arc :
          endsTheRun(graph.state(state)) ? List.<FlowArc>of() : graph.leaving(state)) {
        if (!found.get(arc.to())) {
          found.set(arc.to());
          open.addLast(arc.to());
        }
      }
    }
    return found;
  }

  private boolean mayLieOnSuccessfulRun(String uri) {
    if (onSuccessfulRuns == null) {
      boolean oneModel = request.question().resume() == null || scenario.resumed() != null;
      BlockNet net =
          oneModel && scenario.model() instanceof Problem problem ? NetCache.any(problem) : null;
      if (net == null) {
        return true;
      }
      onSuccessfulRuns = onSuccessfulRuns(net);
    }
    return onSuccessfulRuns.contains(uri);
  }

  /** A step in a region counts if its outermost composite does, as its time may decide a race. */
  private static Set<String> onSuccessfulRuns(BlockNet net) {
    BitSet leadsToEnd =
        new StepGraph(net.steps(), BlockStep::successors)
            .leadingTo(
                step -> step.kind() == BlockStep.StepKind.END && step.thread().block() == null);
    Set<String> passed = new HashSet<>();
    for (BlockStep step : net.steps()) {
      BlockStep outermost = step;
      for (ParallelBlock block = step.thread().block();
          block != null;
          block = outermost.thread().block()) {
        outermost = block.step();
      }
      if (step.isVisit() && net.mayReach(step) && leadsToEnd.get(outermost.id())) {
        Element stored =
            net.problem().unfolding().original(net.scopeTree().element(step.element()));
        passed.add(stored == null ? "" : stored.uri());
      }
    }
    return passed;
  }
}

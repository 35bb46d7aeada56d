package org.wql.engine.net;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Inputs;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.EventCatching;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.ScopeDraft.Catcher;

/** Builds the arcs by which a token leaves an element. */
public final class ArcBuilder {
  private static final double ROUNDING = 1e-9;

  private final Workflow diagram;
  private final Map<String, List<List<Setting.DecisionSetting>>> decisions;
  private final TokenNet net;

  ArcBuilder(Workflow diagram, Inputs inputs, TokenNet net) {
    this.diagram = diagram;
    this.decisions = inputs.decisions();
    this.net = net;
  }

  /** The events are those boundary events that happen by chance, once the activity is done. */
  void connect(NetNode node, State state, List<Catcher> byChance, ScopeDraft level) {
    NetNode last = alongside(node, state, byChance);
    last = instead(last, state, byChance);
    if (state.type() == StateType.FINAL && state.bpmn().has(BpmnNode.Trigger.TERMINATE)) {
      last.arcTo(level.halt());
    } else if (EventCatching.isThrower(state)) {
      throwFrom(last, state, level);
    } else {
      follow(last, state, level);
    }
  }

  NetNode target(Transition arc, ScopeDraft level) {
    NetNode entry = level.entry(arc.target());
    if (entry == null) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "The flow from %s leads to %s inside a sub-process. It has to lead to the sub-process itself."
              .formatted(
                  BpmnAttributes.quoted(diagram.state(arc.source())),
                  BpmnAttributes.quoted(diagram.state(arc.target()))));
    }
    return entry;
  }

  /** Boundary events that do not interrupt: each starts a token of its own, or does not. */
  private NetNode alongside(NetNode node, State activity, List<Catcher> events) {
    List<Catcher> own = events.stream().filter(each -> !each.event().bpmn().interrupts()).toList();
    if (own.isEmpty()) {
      return node;
    }
    NetNode fork = choiceAfter(node, activity, "alongside");
    fork.split = NetNode.Split.SOME;
    NetNode next = beside(node);
    fork.arcTo(next).certain = true;
    own.forEach(event -> byChance(fork, event, 0.0));
    return next;
  }

  /** Boundary events that interrupt: arcs out of the activity beside its normal one. */
  private NetNode instead(NetNode node, State activity, List<Catcher> events) {
    List<Catcher> own = events.stream().filter(each -> each.event().bpmn().interrupts()).toList();
    if (own.isEmpty()) {
      return node;
    }
    NetNode choice = choiceAfter(node, activity, "instead");
    NetNode next = beside(node);
    Arc normal = choice.arcTo(next);
    normal.probability = flows(activity).normalProbability();
    normal.decided = decided(activity.uri(), flows(activity).all());
    own.forEach(event -> byChance(choice, event, normal.probability == null ? (Double) 0.0 : null));
    double sum =
        choice.out.stream()
            .mapToDouble(arc -> Objects.requireNonNullElse(arc.probability, 0.0))
            .sum();
    if (sum > 1 + ROUNDING) {
      throw new WqlException(
          ErrorCode.VALUE,
          "The probabilities of the ways out of %s add up to %s, which is above 1."
              .formatted(BpmnAttributes.quoted(activity), sum));
    }
    return next;
  }

  private void byChance(NetNode source, Catcher event, @Nullable Double untilSet) {
    Transition attachment = requireNonNull(event.attachment());
    Arc arc = standFor(source.arcTo(event.target()), attachment);
    if (arc.probability == null) {
      arc.probability = untilSet;
    }
    arc.dormant = Objects.equals(arc.probability, 0.0) && arc.decided.isEmpty();
  }

  /** The test of a loop marker. */
  void repeatOrLeave(NetNode after, Transition again, NetNode body, NetNode done) {
    State activity = diagram.state(again.source());
    NetNode test = choiceAfter(after, activity, "loop");
    standFor(test.arcTo(body), again);
    Arc leave = test.arcTo(done);
    leave.isDefault = true;
    leave.probability = again.probability() == null ? flows(activity).normalProbability() : null;
    leave.decided = decided(activity.uri(), flows(activity).all());
  }

  private void throwFrom(NetNode node, State event, ScopeDraft level) {
    Optional<Catcher> catcher = EventCatching.catcher(diagram, event).map(level::catcher);
    catcher.ifPresent(each -> each.arcFrom(node));
    if (EventCatching.goesOn(diagram, event)) {
      node.split = catcher.isPresent() ? NetNode.Split.ALL : NetNode.Split.ONE;
      follow(catcher.isPresent() ? node.arcTo(beside(node)).target : node, event, level);
    } else if (catcher.isEmpty()) {
      node.arcTo(level.outermost().halt());
    }
  }

  private OutgoingFlows flows(State state) {
    return OutgoingFlows.of(diagram, state);
  }

  private void follow(NetNode node, State state, ScopeDraft level) {
    OutgoingFlows flows = flows(state);
    node.counter = state.uri();
    node.split = flows.split();
    for (Transition flow : flows.all()) {
      standFor(node.arcTo(target(flow, level)), flow).certain = flows.isCertain(flow);
    }
  }

  /** Whether the events after a gateway race each other, since nothing else chooses among them. */
  boolean races(State gateway) {
    return gateway.bpmn().is(BpmnNode.Kind.EVENT_BASED_GATEWAY)
        && flows(gateway).isRace()
        && !decisions.containsKey(gateway.uri());
  }

  /**
   * The gateway lasts until its first event, and leaves by the flow to that. File order breaks
   * ties.
   */
  void race(NetNode gateway, State state, ScopeDraft level) {
    // A time of the gateway's own passes before the race starts.
    NetNode scope = state.values().time() == null ? gateway : gateway.arcTo(beside(gateway)).target;
    NetNode fork = net.add(scope, state);
    fork.split = NetNode.Split.ALL;
    scope.start = fork;
    for (Transition flow :
        flows(state).all().stream()
            .sorted(Comparator.comparingLong(each -> each.bpmn().order()))
            .toList()) {
      State event = diagram.state(flow.target());
      NetNode wait = net.add(scope, event);
      wait.values = new Values(event.values().time(), Map.of());
      fork.arcTo(wait);
      wait.arcTo(target(flow, level)).standFor(flow);
    }
  }

  private Arc standFor(Arc arc, Transition transition) {
    arc.standFor(transition);
    arc.probability = transition.probability();
    arc.guard = transition.guard();
    arc.isDefault = transition.bpmn().isDefault();
    arc.decided = decided(transition.source(), List.of(transition));
    return arc;
  }

  private List<Arc.Decided> decided(String source, List<Transition> arcs) {
    List<List<Setting.DecisionSetting>> sources = decisions.getOrDefault(source, List.of());
    List<Arc.Decided> decided = new ArrayList<>();
    for (int rank = 0; rank < sources.size(); rank++) {
      for (Setting.DecisionSetting decision : sources.get(rank)) {
        if (arcs.stream().anyMatch(arc -> arc.target().equals(decision.target()))) {
          decided.add(new Arc.Decided(rank, decision.visits()));
        }
      }
    }
    return decided;
  }

  private NetNode choiceAfter(NetNode node, State owner, String role) {
    NetNode choice = beside(node);
    choice.counter = owner.uri() + " " + role;
    node.arcTo(choice);
    return choice;
  }

  private NetNode beside(NetNode node) {
    return net.add(requireNonNull(node.scope), node.owner);
  }
}

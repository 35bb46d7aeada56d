package org.wql.engine.net;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Inputs;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.EventCatching;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.ScopeDraft.Catcher;

/** Builds the ways by which a token leaves an element. */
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

  void connect(NetNode node, State state, List<Catcher> boundary, ScopeDraft level) {
    List<Catcher> byChance =
        boundary.stream()
            .filter(catcher -> !BpmnAttributes.isRunningTimer(catcher.event()))
            .toList();
    NetNode last = alongside(node, state, byChance);
    last = instead(last, state, byChance);
    if (state.type() == StateType.FINAL && BpmnAttributes.hasTrigger(state, "terminate")) {
      last.wayTo(level.halt());
    } else if (EventCatching.isThrower(state)) {
      throwFrom(last, state, level);
    } else {
      follow(last, state, level);
    }
  }

  NetNode target(Transition way, ScopeDraft level) {
    NetNode entry = level.entry(way.target());
    if (entry == null) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "The flow from %s leads to %s inside a sub-process. It has to lead to the sub-process itself."
              .formatted(
                  BpmnAttributes.quoted(diagram.state(way.source())),
                  BpmnAttributes.quoted(diagram.state(way.target()))));
    }
    return entry;
  }

  /** Boundary events that do not interrupt: each starts a token of its own, or does not. */
  private NetNode alongside(NetNode node, State activity, List<Catcher> events) {
    List<Catcher> own =
        events.stream().filter(each -> !BpmnAttributes.interrupts(each.event())).toList();
    if (own.isEmpty()) {
      return node;
    }
    NetNode fork = choiceAfter(node, activity, "alongside");
    fork.split = NetNode.Split.SOME;
    NetNode next = beside(node);
    fork.wayTo(next).certain = true;
    own.forEach(event -> byChance(fork, event, 0.0));
    return next;
  }

  /** Boundary events that interrupt: ways out of the activity beside its normal one. */
  private NetNode instead(NetNode node, State activity, List<Catcher> events) {
    List<Catcher> own =
        events.stream().filter(each -> BpmnAttributes.interrupts(each.event())).toList();
    if (own.isEmpty()) {
      return node;
    }
    NetNode choice = choiceAfter(node, activity, "instead");
    NetNode next = beside(node);
    Arc normal = choice.wayTo(next);
    normal.probability = normalProbability(diagram, activity);
    normal.decided = decided(activity.uri(), flows(diagram, activity));
    own.forEach(event -> byChance(choice, event, normal.probability == null ? (Double) 0.0 : null));
    double sum =
        choice.out.stream()
            .mapToDouble(way -> Objects.requireNonNullElse(way.probability, 0.0))
            .sum();
    if (sum > 1 + ROUNDING) {
      throw new WqlException(
          ErrorCode.VALUE,
          "The probabilities of the ways out of %s add up to %s, which is above 1."
              .formatted(BpmnAttributes.quoted(activity), sum));
    }
    return next;
  }

  /** The probability of an activity's only flow, which leaves the rest to its other ways out. */
  static @Nullable Double normalProbability(Workflow diagram, State activity) {
    List<Transition> flows = flows(diagram, activity);
    return flows.size() == 1 ? flows.get(0).probability() : null;
  }

  /** The probability with which a way is taken on its own; null if no number of its own decides. */
  public static @Nullable Double chance(Workflow diagram, Transition way) {
    State source = diagram.state(way.source());
    List<Transition> flows = flows(diagram, source);
    if (!BpmnAttributes.isSequenceFlow(way)) {
      double untilSet =
          BpmnAttributes.hasKind(way, BpmnAttributes.LOOP) ? BranchDistribution.UNTIL_SET : 0;
      boolean follows =
          normalProbability(diagram, source) != null
              || BpmnAttributes.isRunningTimer(diagram.state(way.target()));
      return follows ? null : Objects.requireNonNullElse(way.probability(), untilSet);
    } else if (flows.size() == 1) {
      boolean alone =
          diagram.outgoing(way.source()).stream().filter(w -> w.probability() != null).count() == 1;
      return alone ? way.probability() : null;
    }
    return isCertain(source, way, flows) || isDefault(way)
        ? null
        : Objects.requireNonNullElse(way.probability(), BranchDistribution.UNTIL_SET);
  }

  private void byChance(NetNode source, Catcher event, @Nullable Double untilSet) {
    Transition attachment = requireNonNull(event.attachment());
    Arc way = standFor(source.wayTo(event.target()), attachment);
    if (way.probability == null) {
      way.probability = untilSet;
    }
    way.dormant = Objects.equals(way.probability, 0.0) && way.decided.isEmpty();
  }

  /** The test of a loop marker. */
  void repeatOrLeave(NetNode after, Transition again, NetNode body, NetNode done) {
    State activity = diagram.state(again.source());
    NetNode test = choiceAfter(after, activity, "loop");
    standFor(test.wayTo(body), again);
    Arc leave = test.wayTo(done);
    leave.isDefault = true;
    leave.probability = again.probability() == null ? normalProbability(diagram, activity) : null;
    leave.decided = decided(activity.uri(), flows(diagram, activity));
  }

  private void throwFrom(NetNode node, State event, ScopeDraft level) {
    Optional<Catcher> catcher = level.catcherOf(event);
    if (catcher.isEmpty() && BpmnAttributes.hasTrigger(event, "escalation")) {
      follow(node, event, level);
    } else if (catcher.isEmpty()) {
      node.wayTo(level.outermost().halt());
    } else if (catcher.get().wayFrom(node).spawns) {
      node.split = NetNode.Split.ALL;
      NetNode next = beside(node);
      node.wayTo(next);
      follow(next, event, level);
    }
  }

  public static List<Transition> flows(Workflow diagram, State state) {
    return diagram.outgoing(state.uri()).stream().filter(BpmnAttributes::isSequenceFlow).toList();
  }

  private void follow(NetNode node, State state, ScopeDraft level) {
    List<Transition> flows = flows(diagram, state);
    node.counter = state.uri();
    node.split = split(state, flows);
    for (Transition flow : flows) {
      Arc way = standFor(node.wayTo(target(flow, level)), flow);
      way.certain = isCertain(state, flow, flows);
    }
  }

  public static NetNode.Split split(State state, List<Transition> flows) {
    // A state that BPMN did not draw chooses one way, as everywhere else.
    if (flows.size() < 2 || state.type() == StateType.BRANCH || BpmnAttributes.hasKind(state, "")) {
      return flows.size() > 1 && BpmnAttributes.isConcurrent(state)
          ? NetNode.Split.ALL
          : NetNode.Split.ONE;
    }
    long certain = flows.stream().filter(flow -> isCertain(state, flow, flows)).count();
    if (certain == flows.size()) {
      return NetNode.Split.ALL;
    }
    boolean eitherOr = flows.size() == 2 && flows.stream().anyMatch(ArcBuilder::isDefault);
    return eitherOr && certain == 0 ? NetNode.Split.ONE : NetNode.Split.SOME;
  }

  /** Beside a default flow, a flow with an empty condition is conditional all the same. */
  static boolean isCertain(State source, Transition flow, List<Transition> flows) {
    if (BpmnAttributes.isConcurrent(source)) {
      return !BpmnAttributes.isInclusive(source);
    }
    return flow.guard() == null && flows.stream().noneMatch(ArcBuilder::isDefault);
  }

  private static boolean isDefault(Transition flow) {
    return BpmnAttributes.is(flow, BpmnAttributes.DEFAULT);
  }

  private Arc standFor(Arc way, Transition transition) {
    way.stored = transition;
    way.probability = transition.probability();
    way.guard = transition.guard();
    way.isDefault = isDefault(transition);
    way.decided = decided(transition.source(), List.of(transition));
    return way;
  }

  private List<Arc.Decided> decided(String source, List<Transition> ways) {
    List<List<Setting.DecisionSetting>> sources = decisions.getOrDefault(source, List.of());
    List<Arc.Decided> decided = new ArrayList<>();
    for (int rank = 0; rank < sources.size(); rank++) {
      for (Setting.DecisionSetting decision : sources.get(rank)) {
        if (ways.stream().anyMatch(way -> way.target().equals(decision.target()))) {
          decided.add(new Arc.Decided(rank, decision.visits()));
        }
      }
    }
    return decided;
  }

  private NetNode choiceAfter(NetNode node, State owner, String role) {
    NetNode choice = beside(node);
    choice.counter = owner.uri() + " " + role;
    node.wayTo(choice);
    return choice;
  }

  private NetNode beside(NetNode node) {
    return net.add(requireNonNull(node.scope), node.owner);
  }
}

package org.wql.engine.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.engine.bpmn.Level.Catcher;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.Setting;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.rules.Inputs;

/** Builds the ways by which a token leaves an element. */
final class Departures {
  private static final double ROUNDING = 1e-9;

  private final Workflow diagram;
  private final Map<String, List<List<Setting.Decision>>> decisions;
  private final Net net;

  Departures(Workflow diagram, Inputs inputs, Net net) {
    this.diagram = diagram;
    this.decisions = inputs.decisions();
    this.net = net;
  }

  void connect(Node node, State state, List<Catcher> boundary, Level level) {
    List<Catcher> byChance =
        boundary.stream().filter(catcher -> !Notation.isRunningTimer(catcher.event())).toList();
    Node last = alongside(node, state, byChance);
    last = instead(last, state, byChance);
    if (state.type() == StateType.FINAL && Notation.hasTrigger(state, "terminate")) {
      last.wayTo(level.halt());
    } else if (Catching.isThrower(state)) {
      throwFrom(last, state, level);
    } else {
      follow(last, state, level);
    }
  }

  Node target(Transition way, Level level) {
    Node entry = level.entry(way.target());
    if (entry == null) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "The flow from %s leads to %s inside a sub-process. It has to lead to the sub-process itself."
              .formatted(
                  Notation.quoted(diagram.state(way.source())),
                  Notation.quoted(diagram.state(way.target()))));
    }
    return entry;
  }

  /** Boundary events that do not interrupt: each starts a token of its own, or does not. */
  private Node alongside(Node node, State activity, List<Catcher> events) {
    List<Catcher> own = events.stream().filter(each -> !Notation.interrupts(each.event())).toList();
    if (own.isEmpty()) {
      return node;
    }
    Node fork = choiceAfter(node, activity, "alongside");
    fork.split = Node.Split.SOME;
    Node next = beside(node);
    fork.wayTo(next).certain = true;
    own.forEach(event -> byChance(fork, event, 0.0));
    return next;
  }

  /** Boundary events that interrupt: ways out of the activity beside its normal one. */
  private Node instead(Node node, State activity, List<Catcher> events) {
    List<Catcher> own = events.stream().filter(each -> Notation.interrupts(each.event())).toList();
    if (own.isEmpty()) {
      return node;
    }
    Node choice = choiceAfter(node, activity, "instead");
    Node next = beside(node);
    Way normal = choice.wayTo(next);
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
              .formatted(Notation.quoted(activity), sum));
    }
    return next;
  }

  /** The probability of an activity's only flow, which leaves the rest to its other ways out. */
  static @Nullable Double normalProbability(Workflow diagram, State activity) {
    List<Transition> flows = flows(diagram, activity);
    return flows.size() == 1 ? flows.get(0).probability() : null;
  }

  /** The probability with which a way is taken on its own; null if no number of its own decides. */
  static @Nullable Double chance(Workflow diagram, Transition way) {
    State source = diagram.state(way.source());
    List<Transition> flows = flows(diagram, source);
    if (!Notation.isSequenceFlow(way)) {
      double untilSet = Notation.hasKind(way, Notation.LOOP) ? Odds.UNTIL_SET : 0;
      boolean follows =
          normalProbability(diagram, source) != null
              || Notation.isRunningTimer(diagram.state(way.target()));
      return follows ? null : Objects.requireNonNullElse(way.probability(), untilSet);
    } else if (flows.size() == 1) {
      boolean alone =
          diagram.outgoing(way.source()).stream().filter(w -> w.probability() != null).count() == 1;
      return alone ? way.probability() : null;
    }
    return isCertain(source, way, flows) || isDefault(way)
        ? null
        : Objects.requireNonNullElse(way.probability(), Odds.UNTIL_SET);
  }

  private void byChance(Node source, Catcher event, @Nullable Double untilSet) {
    Transition attachment = requireNonNull(event.attachment());
    Way way = standFor(source.wayTo(event.target()), attachment);
    if (way.probability == null) {
      way.probability = untilSet;
    }
    way.dormant = Objects.equals(way.probability, 0.0) && way.decided.isEmpty();
  }

  /** The test of a loop marker. */
  void repeatOrLeave(Node after, Transition again, Node body, Node done) {
    State activity = diagram.state(again.source());
    Node test = choiceAfter(after, activity, "loop");
    standFor(test.wayTo(body), again);
    Way leave = test.wayTo(done);
    leave.isDefault = true;
    leave.probability = again.probability() == null ? normalProbability(diagram, activity) : null;
    leave.decided = decided(activity.uri(), flows(diagram, activity));
  }

  private void throwFrom(Node node, State event, Level level) {
    Optional<Catcher> catcher = level.catcherOf(event);
    if (catcher.isEmpty() && Notation.hasTrigger(event, "escalation")) {
      follow(node, event, level);
    } else if (catcher.isEmpty()) {
      node.wayTo(level.outermost().halt());
    } else if (catcher.get().wayFrom(node).spawns) {
      node.split = Node.Split.ALL;
      Node next = beside(node);
      node.wayTo(next);
      follow(next, event, level);
    }
  }

  static List<Transition> flows(Workflow diagram, State state) {
    return diagram.outgoing(state.uri()).stream().filter(Notation::isSequenceFlow).toList();
  }

  private void follow(Node node, State state, Level level) {
    List<Transition> flows = flows(diagram, state);
    node.counter = state.uri();
    node.split = split(state, flows);
    for (Transition flow : flows) {
      Way way = standFor(node.wayTo(target(flow, level)), flow);
      way.certain = isCertain(state, flow, flows);
    }
  }

  static Node.Split split(State state, List<Transition> flows) {
    // A state that BPMN did not draw chooses one way, as everywhere else.
    if (flows.size() < 2 || state.type() == StateType.BRANCH || Notation.hasKind(state, "")) {
      return flows.size() > 1 && Notation.isConcurrent(state) ? Node.Split.ALL : Node.Split.ONE;
    }
    long certain = flows.stream().filter(flow -> isCertain(state, flow, flows)).count();
    if (certain == flows.size()) {
      return Node.Split.ALL;
    }
    boolean eitherOr = flows.size() == 2 && flows.stream().anyMatch(Departures::isDefault);
    return eitherOr && certain == 0 ? Node.Split.ONE : Node.Split.SOME;
  }

  /** Beside a default flow, a flow with an empty condition is conditional all the same. */
  static boolean isCertain(State source, Transition flow, List<Transition> flows) {
    if (Notation.isConcurrent(source)) {
      return !Notation.isInclusive(source);
    }
    return flow.guard() == null && flows.stream().noneMatch(Departures::isDefault);
  }

  private static boolean isDefault(Transition flow) {
    return Notation.is(flow, Notation.DEFAULT);
  }

  private Way standFor(Way way, Transition transition) {
    way.stored = transition;
    way.probability = transition.probability();
    way.guard = transition.guard();
    way.isDefault = isDefault(transition);
    way.decided = decided(transition.source(), List.of(transition));
    return way;
  }

  private List<Way.Decided> decided(String source, List<Transition> ways) {
    List<List<Setting.Decision>> sources = decisions.getOrDefault(source, List.of());
    List<Way.Decided> decided = new ArrayList<>();
    for (int rank = 0; rank < sources.size(); rank++) {
      for (Setting.Decision decision : sources.get(rank)) {
        if (ways.stream().anyMatch(way -> way.target().equals(decision.target()))) {
          decided.add(new Way.Decided(rank, decision.visits()));
        }
      }
    }
    return decided;
  }

  private Node choiceAfter(Node node, State owner, String role) {
    Node choice = beside(node);
    choice.counter = owner.uri() + " " + role;
    node.wayTo(choice);
    return choice;
  }

  private Node beside(Node node) {
    return net.add(requireNonNull(node.scope), node.owner);
  }
}

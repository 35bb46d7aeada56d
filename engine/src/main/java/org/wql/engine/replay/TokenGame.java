package org.wql.engine.replay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.replay.ReplayMove.Arrival;
import org.wql.engine.replay.ReplayToken.TokenKind;

/** The moves that a workflow allows a replayed case, other than the steps of its log. */
public final class TokenGame {
  private final Workflow workflow;
  private final ReplayWays ways;
  private final boolean skipsSteps;

  public TokenGame(Workflow workflow, boolean skipsSteps) {
    this.skipsSteps = skipsSteps;
    this.workflow = workflow;
    ways = ReplayWays.of(workflow);
  }

  List<ReplayMove> starts() {
    return ways.starts(null).stream()
        .map(states -> new ReplayMove(List.of(), false, null, entering(states)))
        .toList();
  }

  /** The state at which a token stands, or which it waits for. */
  public State place(ReplayToken token) {
    Element element = requireNonNull(workflow.element(token.uri()));
    return element instanceof Transition way ? workflow.state(way.target()) : (State) element;
  }

  /** What one of the tokens can do, leaving aside boundary events that go off at any time. */
  public List<ReplayMove> moves(ReplayToken token, List<ReplayToken> tokens) {
    State state = place(token);
    return switch (token.kind()) {
      case BEFORE -> run(token, state);
      case AFTER -> leave(token, state, tokens);
      case WAITING -> join(state, tokens);
      case DONE -> complete(state, tokens);
    };
  }

  private List<ReplayMove> run(ReplayToken token, State state) {
    List<ReplayMove> moves = new ArrayList<>();
    List<Arrival> past = List.of(new Arrival(ReplayToken.after(state), null));
    if (!workflow.children(state.uri()).isEmpty()) {
      ways.starts(state.uri())
          .forEach(states -> moves.add(ReplayMove.of(token, state, entering(states))));
    } else if (skipsSteps || !ways.isStep(state)) {
      moves.add(ReplayMove.of(token, state, past));
    }
    if (state.bpmn().testsBefore()) {
      moves.add(ReplayMove.of(token, null, past));
    }
    return moves;
  }

  private static List<Arrival> entering(List<State> states) {
    return states.stream().map(state -> new Arrival(ReplayToken.before(state), null)).toList();
  }

  private List<ReplayMove> leave(ReplayToken token, State state, List<ReplayToken> tokens) {
    List<ReplayMove> moves = new ArrayList<>();
    if (ways.ends(state) || state.type() == StateType.REGION) {
      moves.add(finish(token, state, tokens));
    }
    for (List<Transition> choice : ways.choices(state)) {
      List<Arrival> arrivals = choice.stream().map(this::arrival).toList();
      State left = choice.size() == 1 ? outermostLeft(state, choice.get(0)) : null;
      moves.add(
          left == null ? ReplayMove.of(token, null, arrivals) : cut(token, left, tokens, arrivals));
    }
    if (BpmnAttributes.text(state, BpmnAttributes.LOOP).matches("sequential|parallel")) {
      moves.add(ReplayMove.of(token, null, entering(List.of(state))));
    }
    return moves;
  }

  private @Nullable State outermostLeft(State source, Transition way) {
    State left = null;
    for (State scope : ways.around(source)) {
      left = ways.holds(scope, workflow.state(way.target())) ? left : scope;
    }
    return left;
  }

  private Arrival arrival(Transition way) {
    State target = workflow.state(way.target());
    return new Arrival(
        ways.waitsForOthers(target)
            ? new ReplayToken(TokenKind.WAITING, way.uri())
            : ReplayToken.before(target),
        way);
  }

  private ReplayMove finish(ReplayToken token, State state, List<ReplayToken> tokens) {
    boolean thrown =
        state.type() == StateType.FINAL
            && (state.bpmn().has(BpmnNode.Trigger.ERROR)
                || state.bpmn().has(BpmnNode.Trigger.CANCEL));
    for (State scope : thrown ? ways.around(state) : List.<State>of()) {
      for (Transition way : ways.attachments(scope)) {
        if (catches(workflow.state(way.target()), state)) {
          return cut(token, scope, tokens, List.of(arrival(way)));
        }
      }
    }
    State composite = thrown ? null : ways.compositeOf(state);
    List<Arrival> done =
        composite == null
            ? List.of()
            : List.of(new Arrival(new ReplayToken(TokenKind.DONE, composite.uri()), null));
    return thrown || state.bpmn().has(BpmnNode.Trigger.TERMINATE)
        ? cut(token, composite, tokens, done)
        : ReplayMove.of(token, null, done);
  }

  private static boolean catches(State boundary, State end) {
    String code = boundary.bpmn().code();
    return BpmnAttributes.hasTrigger(boundary, BpmnAttributes.text(end, BpmnAttributes.TRIGGER))
        && (code.isEmpty() || code.equals(end.bpmn().code()));
  }

  /** A move that ends every thread in a scope; null is the top level. */
  private ReplayMove cut(
      ReplayToken token, @Nullable State scope, List<ReplayToken> tokens, List<Arrival> arrivals) {
    List<ReplayToken> taken = new ArrayList<>(scope == null ? tokens : inside(scope, tokens));
    taken.remove(token);
    taken.add(0, token);
    return new ReplayMove(taken, true, null, arrivals);
  }

  private List<ReplayToken> inside(State scope, List<ReplayToken> tokens) {
    ReplayToken done = new ReplayToken(TokenKind.DONE, scope.uri());
    return tokens.stream().filter(t -> t.equals(done) || ways.holds(scope, place(t))).toList();
  }

  private List<ReplayMove> complete(State composite, List<ReplayToken> tokens) {
    List<ReplayToken> inside = inside(composite, tokens);
    return inside.stream().allMatch(new ReplayToken(TokenKind.DONE, composite.uri())::equals)
        ? List.of(
            new ReplayMove(
                inside, false, null, List.of(new Arrival(ReplayToken.after(composite), null))))
        : List.of();
  }

  /** An inclusive gateway waits only for the ways on which something can still come. */
  private List<ReplayMove> join(State gateway, List<ReplayToken> tokens) {
    List<ReplayToken> arrived = new ArrayList<>();
    for (Transition way : workflow.incoming(gateway.uri())) {
      ReplayToken waiting = new ReplayToken(TokenKind.WAITING, way.uri());
      if (tokens.contains(waiting)) {
        arrived.add(waiting);
      } else if (!ways.isInclusive(gateway) || canCome(way, tokens)) {
        return List.of();
      }
    }
    return List.of(new ReplayMove(arrived, false, null, entering(List.of(gateway))));
  }

  private boolean canCome(Transition way, List<ReplayToken> tokens) {
    Set<String> upstream = new HashSet<>(Set.of(way.target()));
    Deque<String> open = new ArrayDeque<>(List.of(way.source()));
    while (!open.isEmpty()) {
      String state = open.pop();
      if (upstream.add(state)) {
        workflow.incoming(state).forEach(before -> open.push(before.source()));
        workflow.children(state).forEach(child -> open.push(child.uri()));
      }
    }
    upstream.remove(way.target());
    return tokens.stream().anyMatch(token -> upstream.contains(place(token).uri()));
  }

  /** Boundary events of the composites around a token, and those that do not interrupt its step. */
  List<ReplayMove> interruptions(ReplayToken token, List<ReplayToken> tokens) {
    State state = place(token);
    List<ReplayMove> moves = new ArrayList<>();
    for (State scope : ways.around(state)) {
      for (Transition way : ways.attachments(scope)) {
        moves.add(
            ways.interrupts(way)
                ? cut(token, scope, tokens, List.of(arrival(way)))
                : beside(token, way));
      }
    }
    for (Transition way :
        token.kind() == TokenKind.AFTER ? ways.attachments(state) : List.<Transition>of()) {
      if (!ways.interrupts(way)) {
        moves.add(beside(token, way));
      }
    }
    moves.removeIf(move -> !move.cuts() && tokens.contains(move.arrivals().get(1).token()));
    return moves;
  }

  private ReplayMove beside(ReplayToken token, Transition attachment) {
    return ReplayMove.of(token, null, List.of(new Arrival(token, null), arrival(attachment)));
  }

  /** Whether a token's move may be put off in favour of a boundary event of its own state. */
  boolean hasBoundary(ReplayToken token) {
    return token.kind() == TokenKind.AFTER && !ways.attachments(place(token)).isEmpty();
  }

  /** The tokens from which one of the given ones can be reached with no step in between. */
  Set<ReplayToken> leadingTo(List<State> goals) {
    Set<ReplayToken> found = new HashSet<>();
    Deque<ReplayToken> open = new ArrayDeque<>(goals.stream().map(ReplayToken::before).toList());
    while (!open.isEmpty()) {
      ReplayToken token = open.pop();
      if (found.add(token)) {
        open.addAll(predecessors(token));
      }
    }
    return found;
  }

  /** May list more than can really come before a token, never fewer. */
  private List<ReplayToken> predecessors(ReplayToken token) {
    State state = place(token);
    List<ReplayToken> before = new ArrayList<>();
    if (token.kind() == TokenKind.BEFORE) {
      for (Transition way : workflow.incoming(state.uri())) {
        before.add(new ReplayToken(TokenKind.WAITING, way.uri()));
        before.add(new ReplayToken(TokenKind.AFTER, way.source()));
      }
      if (state.parent() != null) {
        before.add(new ReplayToken(TokenKind.BEFORE, state.parent()));
      }
      if (!BpmnAttributes.text(state, BpmnAttributes.LOOP).isEmpty()) {
        before.add(ReplayToken.after(state));
      }
    } else if (token.kind() == TokenKind.AFTER) {
      before.add(new ReplayToken(TokenKind.DONE, state.uri()));
      if (skipsSteps || !ways.isStep(state) || state.bpmn().testsBefore()) {
        before.add(ReplayToken.before(state));
      }
    } else if (token.kind() == TokenKind.DONE) {
      for (State child : workflow.children(state.uri())) {
        if (child.type() == StateType.REGION || !workflow.children(child.uri()).isEmpty()) {
          before.add(new ReplayToken(TokenKind.DONE, child.uri()));
        }
        if (ways.ends(child) || child.type() == StateType.REGION) {
          before.add(ReplayToken.after(child));
        }
      }
    }
    return before;
  }
}

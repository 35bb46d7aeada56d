package org.wql.engine.cases;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.bpmn.Notation;
import org.wql.engine.cases.Move.Arrival;
import org.wql.engine.cases.Token.Kind;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/** The moves that a workflow allows a replayed case, other than the steps of its log. */
final class TokenGame {
  private final Workflow workflow;
  private final Ways ways;
  private final boolean skipsSteps;

  TokenGame(Workflow workflow, boolean skipsSteps) {
    this.skipsSteps = skipsSteps;
    this.workflow = workflow;
    ways = Ways.of(workflow);
  }

  List<Move> starts() {
    return ways.starts(null).stream()
        .map(states -> new Move(List.of(), false, null, entering(states)))
        .toList();
  }

  /** The state at which a token stands, or which it waits for. */
  State place(Token token) {
    Element element = requireNonNull(workflow.element(token.uri()));
    return element instanceof Transition way ? workflow.state(way.target()) : (State) element;
  }

  /** What one of the tokens can do, leaving aside boundary events that go off at any time. */
  List<Move> moves(Token token, List<Token> tokens) {
    State state = place(token);
    return switch (token.kind()) {
      case BEFORE -> run(token, state);
      case AFTER -> leave(token, state, tokens);
      case WAITING -> join(state, tokens);
      case DONE -> complete(state, tokens);
    };
  }

  private List<Move> run(Token token, State state) {
    List<Move> moves = new ArrayList<>();
    List<Arrival> past = List.of(new Arrival(Token.after(state), null));
    if (!workflow.children(state.uri()).isEmpty()) {
      ways.starts(state.uri())
          .forEach(states -> moves.add(Move.of(token, state, entering(states))));
    } else if (skipsSteps || !ways.isStep(state)) {
      moves.add(Move.of(token, state, past));
    }
    if (Notation.is(state, Notation.TEST_BEFORE)) {
      moves.add(Move.of(token, null, past));
    }
    return moves;
  }

  private static List<Arrival> entering(List<State> states) {
    return states.stream().map(state -> new Arrival(Token.before(state), null)).toList();
  }

  private List<Move> leave(Token token, State state, List<Token> tokens) {
    List<Move> moves = new ArrayList<>();
    if (ways.ends(state) || state.type() == StateType.REGION) {
      moves.add(finish(token, state, tokens));
    }
    for (List<Transition> choice : ways.choices(state)) {
      List<Arrival> arrivals = choice.stream().map(this::arrival).toList();
      State left = choice.size() == 1 ? outermostLeft(state, choice.get(0)) : null;
      moves.add(left == null ? Move.of(token, null, arrivals) : cut(token, left, tokens, arrivals));
    }
    if (Notation.text(state, Notation.LOOP).matches("sequential|parallel")) {
      moves.add(Move.of(token, null, entering(List.of(state))));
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
        ways.waitsForOthers(target) ? new Token(Kind.WAITING, way.uri()) : Token.before(target),
        way);
  }

  private Move finish(Token token, State state, List<Token> tokens) {
    boolean thrown =
        state.type() == StateType.FINAL
            && (Notation.hasTrigger(state, "error") || Notation.hasTrigger(state, "cancel"));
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
            : List.of(new Arrival(new Token(Kind.DONE, composite.uri()), null));
    return thrown || Notation.hasTrigger(state, "terminate")
        ? cut(token, composite, tokens, done)
        : Move.of(token, null, done);
  }

  private static boolean catches(State boundary, State end) {
    String code = Notation.text(boundary, Notation.CODE);
    return Notation.hasTrigger(boundary, Notation.text(end, Notation.TRIGGER))
        && (code.isEmpty() || code.equals(Notation.text(end, Notation.CODE)));
  }

  /** A move that ends every thread in a scope; null is the top level. */
  private Move cut(Token token, @Nullable State scope, List<Token> tokens, List<Arrival> arrivals) {
    List<Token> taken = new ArrayList<>(scope == null ? tokens : inside(scope, tokens));
    taken.remove(token);
    taken.add(0, token);
    return new Move(taken, true, null, arrivals);
  }

  private List<Token> inside(State scope, List<Token> tokens) {
    Token done = new Token(Kind.DONE, scope.uri());
    return tokens.stream().filter(t -> t.equals(done) || ways.holds(scope, place(t))).toList();
  }

  private List<Move> complete(State composite, List<Token> tokens) {
    List<Token> inside = inside(composite, tokens);
    return inside.stream().allMatch(new Token(Kind.DONE, composite.uri())::equals)
        ? List.of(new Move(inside, false, null, List.of(new Arrival(Token.after(composite), null))))
        : List.of();
  }

  /** An inclusive gateway waits only for the ways on which something can still come. */
  private List<Move> join(State gateway, List<Token> tokens) {
    List<Token> arrived = new ArrayList<>();
    for (Transition way : workflow.incoming(gateway.uri())) {
      Token waiting = new Token(Kind.WAITING, way.uri());
      if (tokens.contains(waiting)) {
        arrived.add(waiting);
      } else if (!ways.isInclusive(gateway) || canCome(way, tokens)) {
        return List.of();
      }
    }
    return List.of(new Move(arrived, false, null, entering(List.of(gateway))));
  }

  private boolean canCome(Transition way, List<Token> tokens) {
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
  List<Move> interruptions(Token token, List<Token> tokens) {
    State state = place(token);
    List<Move> moves = new ArrayList<>();
    for (State scope : ways.around(state)) {
      for (Transition way : ways.attachments(scope)) {
        moves.add(
            ways.interrupts(way)
                ? cut(token, scope, tokens, List.of(arrival(way)))
                : beside(token, way));
      }
    }
    for (Transition way :
        token.kind() == Kind.AFTER ? ways.attachments(state) : List.<Transition>of()) {
      if (!ways.interrupts(way)) {
        moves.add(beside(token, way));
      }
    }
    moves.removeIf(move -> !move.cuts() && tokens.contains(move.arrivals().get(1).token()));
    return moves;
  }

  private Move beside(Token token, Transition attachment) {
    return Move.of(token, null, List.of(new Arrival(token, null), arrival(attachment)));
  }

  /** Whether a token's move may be put off in favour of a boundary event of its own state. */
  boolean hasBoundary(Token token) {
    return token.kind() == Kind.AFTER && !ways.attachments(place(token)).isEmpty();
  }

  /** The tokens from which one of the given ones can be reached with no step in between. */
  Set<Token> leadingTo(List<State> goals) {
    Set<Token> found = new HashSet<>();
    Deque<Token> open = new ArrayDeque<>(goals.stream().map(Token::before).toList());
    while (!open.isEmpty()) {
      Token token = open.pop();
      if (found.add(token)) {
        open.addAll(predecessors(token));
      }
    }
    return found;
  }

  /** May list more than can really come before a token, never fewer. */
  private List<Token> predecessors(Token token) {
    State state = place(token);
    List<Token> before = new ArrayList<>();
    if (token.kind() == Kind.BEFORE) {
      for (Transition way : workflow.incoming(state.uri())) {
        before.add(new Token(Kind.WAITING, way.uri()));
        before.add(new Token(Kind.AFTER, way.source()));
      }
      if (state.parent() != null) {
        before.add(new Token(Kind.BEFORE, state.parent()));
      }
      if (!Notation.text(state, Notation.LOOP).isEmpty()) {
        before.add(Token.after(state));
      }
    } else if (token.kind() == Kind.AFTER) {
      before.add(new Token(Kind.DONE, state.uri()));
      if (skipsSteps || !ways.isStep(state) || Notation.is(state, Notation.TEST_BEFORE)) {
        before.add(Token.before(state));
      }
    } else if (token.kind() == Kind.DONE) {
      for (State child : workflow.children(state.uri())) {
        if (child.type() == StateType.REGION || !workflow.children(child.uri()).isEmpty()) {
          before.add(new Token(Kind.DONE, child.uri()));
        }
        if (ways.ends(child) || child.type() == StateType.REGION) {
          before.add(Token.after(child));
        }
      }
    }
    return before;
  }
}

package org.wql.engine.cases;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.cases.Passage.Turn;
import org.wql.engine.catalog.Watchdog;
import org.wql.engine.model.State;

/**
 * Finds moves under which a workflow shows a given sequence of activities. It goes deep along the
 * sequence and wide over the moves between two steps, so it finds the fewest of those. Moves that
 * cannot lead to the next step wait, and moves with no alternative are made at once; otherwise
 * parallel threads would be tried in every order.
 */
final class ReplaySearch {
  private static final int EFFORT = 100_000;
  private static final int EFFORT_PER_STEP = 100;

  /** Keeps a loop that makes tokens, or that has no step and no way out, from going on for ever. */
  private static final int MOST_TOKENS = 200;

  private static final int MOST_FORCED_MOVES = 10_000;

  private record Position(int steps, List<Token> tokens) {}

  private record Node(Position at, @Nullable Node before, @Nullable Turn turn, int number) {}

  private final TokenGame game;
  private final Replayer replayer;
  private final List<String> activities;
  private final boolean open;
  private final Set<String> shown = new HashSet<>();
  private final Set<Position> seen = new HashSet<>();
  private final PriorityQueue<Node> queue =
      new PriorityQueue<>(
          Comparator.comparingInt((Node node) -> -node.at().steps())
              .thenComparingInt(Node::number));

  ReplaySearch(TokenGame game, Replayer replayer, List<String> activities, boolean open) {
    this.game = game;
    this.replayer = replayer;
    this.activities = activities;
    this.open = open;
    activities.forEach(name -> replayer.states(name).forEach(state -> shown.add(state.uri())));
  }

  Passage run(Watchdog watchdog) {
    Node furthest = new Node(new Position(0, List.of()), null, null, 0);
    for (Move start : game.starts()) {
      offer(furthest, new Turn(start, false));
    }
    long effort = EFFORT + (long) EFFORT_PER_STEP * activities.size();
    while (!queue.isEmpty()) {
      watchdog.check();
      Node node = queue.remove();
      if (node.at().steps() == activities.size() && (open || node.at().tokens().isEmpty())) {
        return passage(node, null);
      } else if (node.at().steps() > furthest.at().steps()) {
        furthest = node;
      }
      if (seen.size() > effort) {
        return passage(furthest, "there are too many ways to try " + where(furthest));
      }
      expand(node);
    }
    int steps = furthest.at().steps();
    return passage(
        furthest,
        steps == activities.size()
            ? "the workflow cannot end " + where(furthest)
            : "\"" + activities.get(steps) + "\" cannot come " + where(furthest));
  }

  private String where(Node node) {
    int steps = node.at().steps();
    return steps == 0 ? "at the start" : "after \"" + activities.get(steps - 1) + '"';
  }

  private void expand(Node node) {
    List<Token> tokens = node.at().tokens();
    String next = node.at().steps() < activities.size() ? activities.get(node.at().steps()) : null;
    for (State state : next == null ? List.<State>of() : replayer.states(next)) {
      if (tokens.contains(Token.before(state))) {
        List<Move.Arrival> past = List.of(new Move.Arrival(Token.after(state), null));
        offer(node, new Turn(Move.of(Token.before(state), state, past), true));
      }
    }
    Predicate<Token> useful = next == null ? token -> true : replayer.leadsTo(next);
    for (Token token : new LinkedHashSet<>(tokens)) {
      for (Move move : game.moves(token, tokens)) {
        if ((useful.test(token) && move.arrivals().isEmpty())
            || move.arrivals().stream().map(Move.Arrival::token).anyMatch(useful)) {
          offer(node, new Turn(move, false));
        }
      }
      for (Move move : game.interruptions(token, tokens)) {
        // An event that interrupts nothing is only ever needed for the steps that follow it.
        Token event = move.arrivals().get(move.arrivals().size() - 1).token();
        if (move.cuts() ? useful.test(event) : next != null && replayer.surelyLeads(event, next)) {
          offer(node, new Turn(move, false));
        }
      }
    }
  }

  private void offer(Node from, Turn turn) {
    Node node = after(from, turn);
    for (int i = 0; i < MOST_FORCED_MOVES && node.at().tokens().size() <= MOST_TOKENS; i++) {
      Move forced = forced(node.at().tokens());
      if (forced == null) {
        if (seen.add(node.at())) {
          queue.add(node);
        }
        return;
      }
      node = after(node, new Turn(forced, false));
    }
  }

  private Node after(Node node, Turn turn) {
    Position at = node.at();
    int steps = at.steps() + (turn.isStep() ? 1 : 0);
    return new Node(new Position(steps, turn.move().applyTo(at.tokens())), node, turn, seen.size());
  }

  private @Nullable Move forced(List<Token> tokens) {
    for (Token token : tokens) {
      boolean mayBeStep = token.kind() == Token.Kind.BEFORE && shown.contains(token.uri());
      if (!mayBeStep && !game.hasBoundary(token)) {
        List<Move> moves = game.moves(token, tokens);
        if (moves.size() == 1 && !moves.get(0).cuts()) {
          return moves.get(0);
        }
      }
    }
    return null;
  }

  private static Passage passage(Node last, @Nullable String misfit) {
    List<Turn> turns = new ArrayList<>();
    for (Node node = last; node != null && node.turn() != null; node = node.before()) {
      turns.add(node.turn());
    }
    Collections.reverse(turns);
    return Passage.of(turns, misfit);
  }
}

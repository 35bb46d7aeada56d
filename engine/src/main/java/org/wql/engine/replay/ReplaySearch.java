package org.wql.engine.replay;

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
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.State;
import org.wql.engine.replay.ReplayResult.Turn;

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

  private record Position(int steps, List<ReplayToken> tokens) {}

  private record SearchNode(
      Position at, @Nullable SearchNode before, @Nullable Turn turn, int number) {}

  private final TokenGame game;
  private final Replayer replayer;
  private final List<String> activities;
  private final boolean open;
  private final Set<String> shown = new HashSet<>();
  private final Set<Position> seen = new HashSet<>();
  private final PriorityQueue<SearchNode> queue =
      new PriorityQueue<>(
          Comparator.comparingInt((SearchNode node) -> -node.at().steps())
              .thenComparingInt(SearchNode::number));

  ReplaySearch(TokenGame game, Replayer replayer, List<String> activities, boolean open) {
    this.game = game;
    this.replayer = replayer;
    this.activities = activities;
    this.open = open;
    activities.forEach(name -> replayer.states(name).forEach(state -> shown.add(state.uri())));
  }

  ReplayResult run(Watchdog watchdog) {
    SearchNode furthest = new SearchNode(new Position(0, List.of()), null, null, 0);
    for (ReplayMove start : game.starts()) {
      offer(furthest, new Turn(start, false));
    }
    long effort = EFFORT + (long) EFFORT_PER_STEP * activities.size();
    while (!queue.isEmpty()) {
      watchdog.check();
      SearchNode node = queue.remove();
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

  private String where(SearchNode node) {
    int steps = node.at().steps();
    return steps == 0 ? "at the start" : "after \"" + activities.get(steps - 1) + '"';
  }

  private void expand(SearchNode node) {
    List<ReplayToken> tokens = node.at().tokens();
    String next = node.at().steps() < activities.size() ? activities.get(node.at().steps()) : null;
    for (State state : next == null ? List.<State>of() : replayer.states(next)) {
      if (tokens.contains(ReplayToken.before(state))) {
        List<ReplayMove.Arrival> past =
            List.of(new ReplayMove.Arrival(ReplayToken.after(state), null));
        offer(node, new Turn(ReplayMove.of(ReplayToken.before(state), state, past), true));
      }
    }
    Predicate<ReplayToken> useful = next == null ? token -> true : replayer.leadsTo(next);
    for (ReplayToken token : new LinkedHashSet<>(tokens)) {
      for (ReplayMove move : game.moves(token, tokens)) {
        if ((useful.test(token) && move.arrivals().isEmpty())
            || move.arrivals().stream().map(ReplayMove.Arrival::token).anyMatch(useful)) {
          offer(node, new Turn(move, false));
        }
      }
      for (ReplayMove move : game.interruptions(token, tokens)) {
        // An event that interrupts nothing is only ever needed for the steps that follow it.
        ReplayToken event = move.arrivals().get(move.arrivals().size() - 1).token();
        if (move.cuts() ? useful.test(event) : next != null && replayer.surelyLeads(event, next)) {
          offer(node, new Turn(move, false));
        }
      }
    }
  }

  private void offer(SearchNode from, Turn turn) {
    SearchNode node = after(from, turn);
    for (int i = 0; i < MOST_FORCED_MOVES && node.at().tokens().size() <= MOST_TOKENS; i++) {
      ReplayMove forced = forced(node.at().tokens());
      if (forced == null) {
        if (seen.add(node.at())) {
          queue.add(node);
        }
        return;
      }
      node = after(node, new Turn(forced, false));
    }
  }

  private SearchNode after(SearchNode node, Turn turn) {
    Position at = node.at();
    int steps = at.steps() + (turn.isStep() ? 1 : 0);
    return new SearchNode(
        new Position(steps, turn.move().applyTo(at.tokens())), node, turn, seen.size());
  }

  private @Nullable ReplayMove forced(List<ReplayToken> tokens) {
    for (ReplayToken token : tokens) {
      boolean mayBeStep =
          token.kind() == ReplayToken.TokenKind.BEFORE && shown.contains(token.uri());
      if (!mayBeStep && !game.hasBoundary(token)) {
        List<ReplayMove> moves = game.moves(token, tokens);
        if (moves.size() == 1 && !moves.get(0).cuts()) {
          return moves.get(0);
        }
      }
    }
    return null;
  }

  private static ReplayResult passage(SearchNode last, @Nullable String misfit) {
    List<Turn> turns = new ArrayList<>();
    for (SearchNode node = last; node != null && node.turn() != null; node = node.before()) {
      turns.add(node.turn());
    }
    Collections.reverse(turns);
    return ReplayResult.of(turns, misfit);
  }
}

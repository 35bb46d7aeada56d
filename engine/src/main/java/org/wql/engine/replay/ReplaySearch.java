package org.wql.engine.replay;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.State;
import org.wql.engine.net.Arc;
import org.wql.engine.net.GoalReachability;
import org.wql.engine.net.NetNode;
import org.wql.engine.net.Token.Phase;

/**
 * Finds moves under which a net shows a given sequence of activities: token replay with
 * backtracking. It goes deep along the sequence and wide over the silent moves between two steps,
 * so it finds the fewest of those. Moves that cannot lead to the next step wait, and moves with no
 * alternative are made at once; otherwise parallel threads would be tried in every order. The cost
 * is linear in the sequence where few choices are silent, and bounded by an effort elsewhere.
 */
final class ReplaySearch {
  private static final int EFFORT = 100_000;
  private static final int EFFORT_PER_STEP = 100;

  /**
   * After so many markings without a further step, the search goes deep among the silent moves too.
   */
  private static final int WIDE_EFFORT = 256;

  /** An event from outside explains a case only where its own choices do not. */
  private static final int COST_OF_EVENT = 1000;

  /** Keeps a loop that makes tokens, or that has no step and no way out, from going on for ever. */
  private static final int MOST_TOKENS = 1000;

  private static final int MOST_FORCED_MOVES = 100_000;

  /** A marking, the cost of its silent moves, and the nodes that have started extra tokens. */
  private record SearchNode(
      TokenGame game,
      long cost,
      List<NetNode> spawned,
      boolean doomed,
      long priority,
      int number) {}

  private final ReplayNet net;
  private final Replayer replayer;
  private final List<String> activities;
  private final boolean open;

  /** For each state that the sequence may show, the positions at which it does. */
  private final Map<String, IntArrayList> shown = new HashMap<>();

  private final LongHashSet seen = new LongHashSet();
  private final Map<NetNode, Long> mostSpawns = new HashMap<>();
  private final PriorityQueue<SearchNode> queue =
      new PriorityQueue<>(
          Comparator.comparing(SearchNode::doomed)
              .thenComparingInt(node -> -node.game().steps())
              .thenComparingLong(SearchNode::priority)
              .thenComparingInt(SearchNode::number));
  private int seenAtProgress;

  ReplaySearch(ReplayNet net, Replayer replayer, List<String> activities, boolean open) {
    this.net = net;
    this.replayer = replayer;
    this.activities = activities;
    this.open = open;
    for (int i = 0; i < activities.size(); i++) {
      for (State state : replayer.states(activities.get(i))) {
        shown.computeIfAbsent(state.uri(), uri -> new IntArrayList()).add(i);
      }
    }
  }

  ReplayResult run(Watchdog watchdog) {
    TokenGame furthest = new TokenGame(net.net);
    offer(furthest, 0, List.of());
    long effort = EFFORT + (long) EFFORT_PER_STEP * activities.size();
    while (!queue.isEmpty()) {
      watchdog.check();
      SearchNode node = queue.remove();
      TokenGame game = node.game();
      if (game.steps() == activities.size() && (open || game.isOver())) {
        return ReplayResult.of(game, open, null);
      } else if (game.steps() > furthest.steps()) {
        furthest = game;
        seenAtProgress = seen.size();
      }
      if (seen.size() > effort) {
        return ReplayResult.of(furthest, open, "there are too many ways to try " + where(furthest));
      }
      expand(node);
    }
    int steps = furthest.steps();
    return ReplayResult.of(
        furthest,
        open,
        steps == activities.size()
            ? "the workflow cannot end " + where(furthest)
            : "\"" + activities.get(steps) + "\" cannot come " + where(furthest));
  }

  private String where(TokenGame game) {
    return game.steps() == 0 ? "at the start" : "after \"" + activities.get(game.steps() - 1) + '"';
  }

  private void expand(SearchNode from) {
    TokenGame game = from.game();
    String next = game.steps() < activities.size() ? activities.get(game.steps()) : null;
    GoalReachability goal = next == null || net.hasInclusiveJoin ? null : replayer.leadingTo(next);
    List<ReplayToken> tokens = game.tokens();
    // After the last step every token has to end, and the order in which they do is free.
    boolean moved = false;
    for (int i = 0; i < tokens.size(); i++) {
      ReplayToken token = tokens.get(i);
      NetNode node = token.node;
      if (token.phase == Phase.ENTER && node.spontaneous) {
        happen(from, i, node, goal);
      } else if (token.phase == Phase.ENTER) {
        if (next != null && node.stored != null && replayer.states(next).contains(node.stored)) {
          offer(game.after(i, TokenGame::step), from.cost(), from.spawned());
        }
        if (isSilent(node)
            && (goal == null
                || (node.start == null
                    ? goal.leadsAfter(node)
                    : goal.leads(token.destination != null ? token.destination : node.start)))) {
          offer(game.after(i, TokenGame::pass), from.cost() + 1, from.spawned());
        }
      } else if (token.phase == Phase.FINISH && (next != null || !moved)) {
        for (List<Arc> arcs : net.choices(node)) {
          if (goal == null
              || (arcs.isEmpty() ? goal.leadsAfter(node) : arcs.stream().anyMatch(goal::leads))) {
            offer(
                game.after(i, (copy, own) -> copy.leave(own, arcs)),
                from.cost() + 1,
                from.spawned());
            moved |= !cuts(token, arcs);
          }
        }
      }
    }
  }

  /**
   * An event that interrupts nothing may have to happen long before its steps, while it still can.
   */
  private void happen(
      SearchNode from, int position, NetNode event, @Nullable GoalReachability goal) {
    boolean helps =
        event.forks()
            ? Collections.frequency(from.spawned(), event)
                < mostSpawns.computeIfAbsent(event, this::usefulSpawns)
            : goal == null || goal.leadsAfter(event);
    if (helps) {
      offer(
          from.game().after(position, (copy, token) -> copy.leave(token, event.out)),
          from.cost() + COST_OF_EVENT,
          event.forks()
              ? Stream.concat(from.spawned().stream(), Stream.of(event)).toList()
              : from.spawned());
    }
  }

  /** An extra token is of use if it shows a step, feeds a join or ends a scope. */
  private long usefulSpawns(NetNode event) {
    Arc spawn = event.out.get(0);
    return activities.stream().filter(activity -> replayer.leadingTo(activity).leads(spawn)).count()
        + (replayer.leadingToOtherTokens().leads(spawn) ? 1 : 0);
  }

  private boolean isSilent(NetNode node) {
    return replayer.skipsSteps() || !net.isStep(node);
  }

  private static boolean cuts(ReplayToken token, List<Arc> arcs) {
    if (token.node.halts) {
      return token.scope().inside.size() > 1;
    }
    for (Arc arc : arcs) {
      for (ReplayToken at = token; !arc.spawns && at.scope().node != arc.scope; at = at.scope()) {
        if (at.scope().inside.size() > 1) {
          return true;
        }
      }
    }
    return false;
  }

  private void offer(TokenGame game, long cost, List<NetNode> spawned) {
    int moves = 0;
    while (moves < MOST_FORCED_MOVES) {
      List<ReplayToken> tokens = game.tokens();
      if (tokens.size() > MOST_TOKENS) {
        return;
      }
      int before = moves;
      for (int i = 0; i < tokens.size() && moves == before; i++) {
        moves += force(game, tokens.get(i)) ? 1 : 0;
      }
      if (moves == before) {
        if (seen.add(game.fingerprint())) {
          boolean deep = seen.size() - seenAtProgress > WIDE_EFFORT;
          long events = cost / COST_OF_EVENT;
          queue.add(
              new SearchNode(
                  game,
                  cost,
                  spawned,
                  isDoomed(tokens, game.steps()),
                  deep ? events * COST_OF_EVENT * EFFORT - seen.size() : cost,
                  seen.size()));
        }
        return;
      }
    }
  }

  /**
   * Whether more tokens stand before a step than the rest of a finished case shows. Such a marking
   * is followed last, and only to tell how far the case gets.
   */
  private boolean isDoomed(List<ReplayToken> tokens, int steps) {
    for (int i = 0; !open && i < tokens.size(); i++) {
      NetNode node = tokens.get(i).node;
      if (tokens.get(i).phase == Phase.ENTER && !isSilent(node) && !net.canBeCut(node)) {
        IntArrayList positions = shown.get(Objects.requireNonNull(node.stored).uri());
        int standing = 0;
        for (ReplayToken token : tokens) {
          standing += token.node == node && token.phase == Phase.ENTER ? 1 : 0;
        }
        if (positions == null
            || positions.size() < standing
            || positions.get(positions.size() - standing) < steps) {
          return true;
        }
      }
    }
    return false;
  }

  /** Makes the token's move if it has only one, and that takes nothing from the other tokens. */
  private boolean force(TokenGame game, ReplayToken token) {
    NetNode node = token.node;
    if (token.phase == Phase.DEPART) {
      game.follow(token);
    } else if (token.phase == Phase.ENTER
        && !node.spontaneous
        && isSilent(node)
        && (node.stored == null || !shown.containsKey(node.stored.uri()))) {
      game.pass(token);
    } else if (token.phase == Phase.FINISH
        && net.choices(node).size() == 1
        && !cuts(token, net.choices(node).get(0))) {
      game.leave(token, net.choices(node).get(0));
    } else {
      return false;
    }
    return true;
  }
}

package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.events.EventQueue;
import org.wql.engine.events.SimulationModel;
import org.wql.engine.events.TimedVisit;

/** One performance of a scope in a run with tokens. */
public final class ScopeInstance {
  public final NetNode scope;
  public final TimedVisit visit;
  public final EventQueue timeline;

  /** The token that entered it, and waits outside until it is done; null for the process. */
  public final @Nullable Token owner;

  public final List<Token> tokens = new ArrayList<>(4);

  /** Ways into joins that count as marked once, since the run started beside them. */
  public final List<Arc> skipped = new ArrayList<>(0);

  /** The last visits of the tokens that have ended in it. */
  public @Nullable TimedVisit ended;

  public ScopeInstance(
      NetNode scope, TimedVisit visit, EventQueue timeline, @Nullable Token owner) {
    this.scope = scope;
    this.visit = visit;
    this.timeline = timeline;
    this.owner = owner;
  }

  public boolean isWithin(ScopeInstance outer) {
    return this == outer || (owner != null && owner.instance.isWithin(outer));
  }

  /** A token that waits at a join which has all that it needs, if there is one. */
  public @Nullable Token released(SimulationModel board) {
    for (Token token : tokens) {
      Arc way = token.waitsOn();
      if (way != null && isReady(way.target, board)) {
        return token;
      }
    }
    return null;
  }

  private boolean isReady(NetNode join, SimulationModel board) {
    for (Arc way : join.in) {
      if (waitingOn(way) == null
          && (join.gate == NetNode.Gate.ALL_WAYS
              ? !skipped.contains(way)
              : isAwaited(way, board))) {
        return false;
      }
    }
    return true;
  }

  /** As the standard says: a token can come along this empty way, and along no marked one. */
  private boolean isAwaited(Arc empty, SimulationModel board) {
    for (Token token : tokens) {
      if (canCome(token, empty, board)
          && empty.target.in.stream()
              .noneMatch(way -> waitingOn(way) != null && canCome(token, way, board))) {
        return true;
      }
    }
    return false;
  }

  private static boolean canCome(Token token, Arc entry, SimulationModel board) {
    Arc way = token.way;
    return way == null
        ? board.canCome(token.node, entry)
        : way == entry || board.canCome(way.target, entry);
  }

  /** The joins at which tokens wait, here and inside. */
  public Stream<NetNode> waitingJoins() {
    return tokens.stream()
        .flatMap(
            token ->
                token.waitsOn() != null
                    ? Stream.of(token.node)
                    : Stream.ofNullable(token.inside).flatMap(ScopeInstance::waitingJoins));
  }

  public @Nullable Token waitingOn(Arc way) {
    for (Token token : tokens) {
      if (token.waitsOn() == way) {
        return token;
      }
    }
    return null;
  }
}

package org.wql.engine.bpmn;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One performance of a scope in a run with tokens. */
final class Instance {
  final Node scope;
  final Visit visit;
  final Timeline timeline;

  /** The token that entered it, and waits outside until it is done; null for the process. */
  final @Nullable Token owner;

  final List<Token> tokens = new ArrayList<>(4);

  /** Ways into joins that count as marked once, since the run started beside them. */
  final List<Way> skipped = new ArrayList<>(0);

  /** The last visits of the tokens that have ended in it. */
  @Nullable Visit ended;

  Instance(Node scope, Visit visit, Timeline timeline, @Nullable Token owner) {
    this.scope = scope;
    this.visit = visit;
    this.timeline = timeline;
    this.owner = owner;
  }

  boolean isWithin(Instance outer) {
    return this == outer || (owner != null && owner.instance.isWithin(outer));
  }

  /** A token that waits at a join which has all that it needs, if there is one. */
  @Nullable Token released(Board board) {
    for (Token token : tokens) {
      Way way = token.waitsOn();
      if (way != null && isReady(way.target, board)) {
        return token;
      }
    }
    return null;
  }

  private boolean isReady(Node join, Board board) {
    for (Way way : join.in) {
      if (waitingOn(way) == null
          && (join.gate == Node.Gate.ALL_WAYS ? !skipped.contains(way) : isAwaited(way, board))) {
        return false;
      }
    }
    return true;
  }

  /** As the standard says: a token can come along this empty way, and along no marked one. */
  private boolean isAwaited(Way empty, Board board) {
    for (Token token : tokens) {
      if (canCome(token, empty, board)
          && empty.target.in.stream()
              .noneMatch(way -> waitingOn(way) != null && canCome(token, way, board))) {
        return true;
      }
    }
    return false;
  }

  private static boolean canCome(Token token, Way entry, Board board) {
    Way way = token.way;
    return way == null
        ? board.canCome(token.node, entry)
        : way == entry || board.canCome(way.target, entry);
  }

  /** The joins at which tokens wait, here and inside. */
  Stream<Node> waitingJoins() {
    return tokens.stream()
        .flatMap(
            token ->
                token.waitsOn() != null
                    ? Stream.of(token.node)
                    : Stream.ofNullable(token.inside).flatMap(Instance::waitingJoins));
  }

  @Nullable Token waitingOn(Way way) {
    for (Token token : tokens) {
      if (token.waitsOn() == way) {
        return token;
      }
    }
    return null;
  }
}

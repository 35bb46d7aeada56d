package org.wql.engine.replay;

import org.wql.engine.model.State;

/** Where a thread of a replayed case stands. */
public record ReplayToken(TokenKind kind, String uri) implements Comparable<ReplayToken> {
  public enum TokenKind {
    /** About to run a state. */
    BEFORE,
    /** Has run a state, and is about to leave it. */
    AFTER,
    /** Has come over a transition to a gateway that waits for others. */
    WAITING,
    /** Has finished inside a composite. */
    DONE
  }

  static ReplayToken before(State state) {
    return new ReplayToken(TokenKind.BEFORE, state.uri());
  }

  static ReplayToken after(State state) {
    return new ReplayToken(TokenKind.AFTER, state.uri());
  }

  @Override
  public int compareTo(ReplayToken other) {
    return kind != other.kind ? kind.compareTo(other.kind) : uri.compareTo(other.uri);
  }
}

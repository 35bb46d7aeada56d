package org.wql.engine.cases;

import org.wql.engine.model.State;

/** Where a thread of a replayed case stands. */
record Token(Kind kind, String uri) implements Comparable<Token> {
  enum Kind {
    /** About to run a state. */
    BEFORE,
    /** Has run a state, and is about to leave it. */
    AFTER,
    /** Has come over a transition to a gateway that waits for others. */
    WAITING,
    /** Has finished inside a composite. */
    DONE
  }

  static Token before(State state) {
    return new Token(Kind.BEFORE, state.uri());
  }

  static Token after(State state) {
    return new Token(Kind.AFTER, state.uri());
  }

  @Override
  public int compareTo(Token other) {
    return kind != other.kind ? kind.compareTo(other.kind) : uri.compareTo(other.uri);
  }
}

package org.wql.engine.net;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A thread of one case. A token that has entered a scope stays outside it and holds the tokens
 * inside, so a marking is a tree whose root stands at the process.
 *
 * @param <T> the kind of token, which adds what a simulation or a replay keeps about a thread
 */
public abstract class Token<T extends Token<T>> {
  /** What a token does next. */
  public enum Phase {
    ENTER,
    FINISH,
    /** Set out on its arc. */
    DEPART,
    /** Come to the end of its arc. */
    ARRIVE,
    /** Wait at the end of its arc until the join there fires. */
    JOIN,
    /** Nothing: it is stuck, or waits for a resource or for the tokens inside. */
    WAIT
  }

  /** The token that entered the scope around this one; null for the process. */
  public final @Nullable T parent;

  public NetNode node;
  public @Nullable Arc arc;
  public Phase phase = Phase.WAIT;

  /** The state inside its node at which it starts, if its arc led past the initial one. */
  public @Nullable NetNode destination;

  public List<T> inside = List.of();

  /** Arcs into joins inside that count as marked once, since the run started beside them. */
  public List<Arc> skipped = List.of();

  protected Token(@Nullable T parent, NetNode node) {
    this.parent = parent;
    this.node = node;
  }

  public T scope() {
    return Objects.requireNonNull(parent);
  }

  /** Whether the case has no other thread. */
  public boolean isAlone() {
    return parent == null || (parent.inside.size() == 1 && parent.isAlone());
  }

  /** The tokens inside this one at any depth, each before those inside it. */
  public List<T> descendants() {
    List<T> found = new ArrayList<>(inside);
    for (int i = 0; i < found.size(); i++) {
      found.addAll(found.get(i).inside);
    }
    return found;
  }
}

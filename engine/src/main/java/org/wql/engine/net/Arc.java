package org.wql.engine.net;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Visits;

/** A connection between nodes. One that leaves scopes ends them, unless it spawns. */
public final class Arc {
  /** A decision that takes this arc, and the position of its source, the highest first. */
  record Decided(int rank, Visits visits) {}

  public final NetNode source;
  public final NetNode target;

  /** The innermost scope around both of its ends, in which a token travels along it. */
  public final NetNode scope;

  /** The transition that it stands for; null for a hidden arc. */
  public @Nullable Transition stored;

  /** Its place among the arcs out of its source. */
  public int position;

  /** Whether it starts a token in an outer scope, and lets the scopes that it leaves go on. */
  public boolean spawns;

  public List<Decided> decided = List.of();
  Values values = Values.NONE;
  @Nullable Double probability;
  @Nullable String guard;
  boolean isDefault;

  /** Whether a node that takes some of its arcs always takes this one. */
  boolean certain;

  /** Whether it leads to an event that nothing says will happen. */
  boolean dormant;

  /** Into an inclusive join, the nodes from which a token can come along it. */
  @Nullable BitSet upstream;

  Arc(NetNode source, NetNode target) {
    this.source = source;
    this.target = target;
    this.scope = source.scopesAround().filter(target::isInside).findFirst().orElseThrow();
  }

  public Values values() {
    return values;
  }

  void standFor(@Nullable Transition transition) {
    stored = transition;
    values = transition == null ? Values.NONE : transition.values();
  }

  public boolean leavesScope() {
    return source.scope != scope;
  }

  void remove() {
    source.out.remove(this);
    target.in.remove(this);
  }
}

package org.wql.engine.net;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Visits;

/** A way between nodes. One that leaves scopes ends them, unless it spawns. */
public final class Arc {
  /** A decision that takes this way, and the position of its source, the highest first. */
  record Decided(int rank, Visits visits) {}

  public final NetNode source;
  public final NetNode target;

  /** The transition that it stands for; null for a hidden way. */
  public @Nullable Transition stored;

  @Nullable Double probability;
  @Nullable String guard;
  boolean isDefault;

  public List<Decided> decided = List.of();

  /** Whether a node that takes some of its ways always takes this one. */
  boolean certain;

  /** Whether it starts a token in an outer scope, and lets the scopes that it leaves go on. */
  public boolean spawns;

  /** Whether it leads to an event that nothing says will happen. */
  boolean dormant;

  Arc(NetNode source, NetNode target) {
    this.source = source;
    this.target = target;
  }

  public Values values() {
    return stored == null ? Values.NONE : stored.values();
  }

  public boolean leavesScope() {
    return source.scope != target.scope;
  }

  void remove() {
    source.out.remove(this);
    target.in.remove(this);
  }
}

package org.wql.engine.bpmn;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Visits;

/** A way between nodes. One that leaves scopes ends them, unless it spawns. */
final class Way {
  /** A decision that takes this way, and the position of its source, the highest first. */
  record Decided(int rank, Visits visits) {}

  final Node source;
  final Node target;

  /** The transition that it stands for; null for a hidden way. */
  @Nullable Transition stored;

  @Nullable Double probability;
  @Nullable String guard;
  boolean isDefault;

  List<Decided> decided = List.of();

  /** Whether a node that takes some of its ways always takes this one. */
  boolean certain;

  /** Whether it starts a token in an outer scope, and lets the scopes that it leaves go on. */
  boolean spawns;

  /** Whether it leads to an event that nothing says will happen. */
  boolean dormant;

  Way(Node source, Node target) {
    this.source = source;
    this.target = target;
  }

  Values values() {
    return stored == null ? Values.NONE : stored.values();
  }

  boolean leavesScope() {
    return source.scope != target.scope;
  }

  void remove() {
    source.out.remove(this);
    target.in.remove(this);
  }
}

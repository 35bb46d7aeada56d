package org.wql.engine.plan;

import org.jspecify.annotations.Nullable;

/** What a fact is about. */
public sealed interface Subject {
  /** The states of that name, else the transitions of that name. */
  record Named(Ref ref) implements Subject {}

  /** The transitions from one state to another. */
  record Edge(Ref source, Ref target) implements Subject {}

  /** The transitions into a state, out of a state, or all. A null end was written as {@code *}. */
  record EveryEdge(@Nullable Ref source, @Nullable Ref target) implements Subject {}

  /** {@code *}. */
  record EveryState() implements Subject {}
}

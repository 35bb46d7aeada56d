package org.wql.engine.plan;

/** What a fact is about. */
public sealed interface Subject {
  /** The states of that name, else the transitions of that name. */
  record Named(Ref ref) implements Subject {}

  /** The transitions from one state to another. */
  record Edge(Ref source, Ref target) implements Subject {}

  /** {@code *}. */
  record EveryState() implements Subject {}
}

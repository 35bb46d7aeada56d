package org.wql.engine.binding;

/** What an estimate runs: a {@link Problem}, or something that can only be simulated. */
public interface RunnableModel {
  /** The workflow that runs, with the values that this query gives it. */
  Unfolding unfolding();

  boolean givenReached();
}

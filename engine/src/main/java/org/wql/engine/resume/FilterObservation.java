package org.wql.engine.resume;

import org.jspecify.annotations.Nullable;

/** What was observed of a case, which tells a {@link ForwardFilter} where to stop. */
interface FilterObservation {
  /**
   * What a thread does at an element.
   *
   * @param threadPosition where it stops; null if it goes on
   * @param seconds the time that it still has to account for
   */
  record Reaction(@Nullable ThreadPosition threadPosition, Likelihood weight, double seconds) {
    static Reaction stop(ThreadPosition threadPosition, Likelihood weight) {
      return new Reaction(threadPosition, weight, 0);
    }

    static Reaction pass(Likelihood weight, double seconds) {
      return new Reaction(null, weight, seconds);
    }
  }

  /** Null where the thread cannot have come. */
  @Nullable Reaction meet(int element, double seconds);

  /** Whether all threads move at once, as they do when time passes. */
  default boolean movesEveryThread() {
    return false;
  }
}

package org.wql.engine.resume;

import org.jspecify.annotations.Nullable;

/** What an {@link Advance} looks for. */
interface Probe {
  /**
   * What a thread does at an element.
   *
   * @param mark where it stops; null if it goes on
   * @param seconds the time that it still has to account for
   */
  record Reaction(@Nullable Mark mark, Weight weight, double seconds) {
    static Reaction stop(Mark mark, Weight weight) {
      return new Reaction(mark, weight, 0);
    }

    static Reaction pass(Weight weight, double seconds) {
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

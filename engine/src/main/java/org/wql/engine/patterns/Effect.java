package org.wql.engine.patterns;

/**
 * What a stretch of a run means for a {@link Passage}. It arms if it passes the first state and no
 * avoided one after that. It clears if it passes an avoided state, which undoes earlier arming.
 */
enum Effect {
  NONE,
  ARMS,
  CLEARS,
  CLEARS_AND_ARMS;

  static final int COUNT = 4;

  static Effect of(boolean clears, boolean arms) {
    if (clears) {
      return arms ? CLEARS_AND_ARMS : CLEARS;
    }
    return arms ? ARMS : NONE;
  }

  static Effect ofCode(int code) {
    return of(code >= 2, code % 2 == 1);
  }

  int code() {
    return (clears() ? 2 : 0) + (arms() ? 1 : 0);
  }

  boolean arms() {
    return this == ARMS || this == CLEARS_AND_ARMS;
  }

  boolean clears() {
    return this == CLEARS || this == CLEARS_AND_ARMS;
  }

  Effect then(Effect later) {
    return of(clears() || later.clears(), later.arms() || (arms() && !later.clears()));
  }

  /** Of two concurrent stretches, neither comes after the other. */
  Effect beside(Effect other) {
    return of(clears() || other.clears(), arms() || other.arms());
  }
}

package org.wql.engine.query.find;

/**
 * How a part of a run moves the monitor of an {@link OrderingProperty}. The monitor is armed while
 * the first state has been passed and no avoided one since, so that the second state would complete
 * the property. A part arms it, or clears it by passing an avoided state.
 */
enum MonitorTransition {
  NONE,
  ARMS,
  CLEARS,
  CLEARS_AND_ARMS;

  static final int COUNT = 4;

  static MonitorTransition of(boolean clears, boolean arms) {
    if (clears) {
      return arms ? CLEARS_AND_ARMS : CLEARS;
    }
    return arms ? ARMS : NONE;
  }

  static MonitorTransition ofCode(int code) {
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

  MonitorTransition then(MonitorTransition later) {
    return of(clears() || later.clears(), later.arms() || (arms() && !later.clears()));
  }

  /** Of two concurrent stretches, neither comes after the other. */
  MonitorTransition beside(MonitorTransition other) {
    return of(clears() || other.clears(), arms() || other.arms());
  }
}

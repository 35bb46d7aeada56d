package org.wql.engine.patterns;

import org.wql.engine.catalog.Watchdog;

/** Counts the work of one search, and asks the watchdog every so often. */
final class Effort {
  private static final int BETWEEN_CHECKS = 4096;

  private final Watchdog watchdog;
  private long spent;

  Effort(Watchdog watchdog) {
    this.watchdog = watchdog;
  }

  /** A unit is about one look at a state. */
  void spend(int units) {
    spent += units;
    if (spent >= BETWEEN_CHECKS) {
      spent = 0;
      watchdog.check();
    }
  }

  void charge(long bytes) {
    watchdog.charge(bytes);
  }
}

package org.wql.engine.base;

/** Counts the work of one search, and asks the watchdog every so often. */
public final class SearchBudget {
  private static final int BETWEEN_CHECKS = 4096;

  private final Watchdog watchdog;
  private long spent;

  public SearchBudget(Watchdog watchdog) {
    this.watchdog = watchdog;
  }

  /** A unit is about one look at a state. */
  public void spend(int units) {
    spent += units;
    if (spent >= BETWEEN_CHECKS) {
      spent = 0;
      watchdog.check();
    }
  }

  public void charge(long bytes) {
    watchdog.charge(bytes);
  }
}

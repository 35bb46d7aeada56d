package org.wql.engine.solution;

import org.wql.engine.catalog.Watchdog;

/** Counts a solver's work, which bounds it in a repeatable way and lets it be cancelled. */
public final class Effort {
  private static final int BETWEEN_CHECKS = 4096;

  private final Watchdog watchdog;
  private final long limit;
  private final int bytesPerUnit;
  private final String refusal;
  private long spent;
  private long charged;

  /**
   * @param bytesPerUnit the working memory that a unit of work leaves behind
   * @param refusal why the method declines once the limit is passed
   */
  public Effort(Watchdog watchdog, long limit, int bytesPerUnit, String refusal) {
    this.watchdog = watchdog;
    this.limit = limit;
    this.bytesPerUnit = bytesPerUnit;
    this.refusal = refusal;
  }

  /** Work that takes as long as it takes, unless it is cancelled. */
  public static Effort unlimited(Watchdog watchdog) {
    return new Effort(watchdog, Long.MAX_VALUE, 0, "");
  }

  public void spend(long units) {
    spent += units;
    if (spent > limit) {
      throw new Declined(refusal);
    }
    if (spent - charged >= BETWEEN_CHECKS) {
      watchdog.check();
      watchdog.charge((spent - charged) * bytesPerUnit);
      charged = spent;
    }
  }

  public long spent() {
    return spent;
  }

  /** Gives the memory back, once nothing refers to what the work built. */
  public void release() {
    watchdog.charge(-charged * bytesPerUnit);
    spent = 0;
    charged = 0;
  }
}

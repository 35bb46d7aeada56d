package org.wql.engine.base;

/** Counts a solver's work, which bounds it in a repeatable way and lets it be cancelled. */
public final class WorkBudget {
  private static final int BETWEEN_CHECKS = 4096;
  private static final int BYTES_BETWEEN_CHECKS = 1 << 20;

  private final Watchdog watchdog;
  private final long limit;
  private final int bytesPerUnit;
  private final String refusal;

  /** Declining in time leaves room for another method, where running out would end the query. */
  private final long mostBytes = Runtime.getRuntime().maxMemory() / 4;

  private long spent;
  private long checkedAt;
  private long bytes;
  private long charged;

  /**
   * @param bytesPerUnit the working memory that a unit of work leaves behind
   * @param refusal why the method declines once the limit is passed
   */
  public WorkBudget(Watchdog watchdog, long limit, int bytesPerUnit, String refusal) {
    this.watchdog = watchdog;
    this.limit = limit;
    this.bytesPerUnit = bytesPerUnit;
    this.refusal = refusal;
  }

  /** Work that takes as long as it takes, unless it is cancelled. */
  public static WorkBudget unlimited(Watchdog watchdog) {
    return new WorkBudget(watchdog, Long.MAX_VALUE, 0, "");
  }

  public void spend(long units) {
    spent += units;
    bytes += units * bytesPerUnit;
    if (spent > limit) {
      throw new Declined(refusal);
    }
    if (spent - checkedAt >= BETWEEN_CHECKS) {
      check();
    }
  }

  /** Counts memory beyond what a unit of work leaves behind. */
  public void keep(long moreBytes) {
    bytes += moreBytes;
    if (bytes - charged >= BYTES_BETWEEN_CHECKS) {
      check();
    }
  }

  private void check() {
    if (bytes > mostBytes) {
      throw new Declined(
          "It needs more than %d MB, a quarter of the Java heap.".formatted(mostBytes >> 20));
    }
    watchdog.check();
    watchdog.charge(bytes - charged);
    charged = bytes;
    checkedAt = spent;
  }

  public long spent() {
    return spent;
  }

  /** How many times its memory so far it could keep. */
  public double roomToGrow() {
    return (double) mostBytes / (double) bytes;
  }

  /** Gives the memory back, once nothing refers to what the work built. */
  public void release() {
    watchdog.charge(-charged);
    charged = 0;
    bytes = 0;
  }
}

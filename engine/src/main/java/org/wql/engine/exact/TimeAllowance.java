package org.wql.engine.exact;

import java.util.function.DoubleSupplier;
import org.wql.engine.base.Declined;

/**
 * How long an exact solution may take before another method is the better choice. Its nanoseconds
 * are counted work at fixed rates and never the clock's, so a query always gets the same method.
 */
final class TimeAllowance {
  /** An exact answer is worth this wait, however quick a simulation would be. */
  private static final double CHEAP = 0.5e9;

  /** Work that was expected to pay is abandoned only once it is this far over. */
  private static final double OVERRUN = 2;

  private final boolean limited;
  private DoubleSupplier rival = () -> 2 * CHEAP;
  private double limit = CHEAP;
  private double spent;

  private TimeAllowance(boolean limited) {
    this.limited = limited;
  }

  static TimeAllowance unlimited() {
    return new TimeAllowance(false);
  }

  static TimeAllowance limited() {
    return new TimeAllowance(true);
  }

  /** Names the time of the other method, which is asked for only if this one is not cheap. */
  void competeWith(DoubleSupplier nanos) {
    rival = nanos;
    limit = CHEAP;
  }

  /** Declines work that is not cheap, and would take longer than the other method. */
  void expect(double nanos) {
    if (limited && nanos > limit) {
      limit = Math.max(CHEAP, rival.getAsDouble());
      if (nanos > limit) {
        throw new Declined(
            "An exact answer would take longer; the option method = exact waits for it.");
      }
    }
  }

  void spend(double nanos) {
    spent += nanos;
    expect(spent / OVERRUN);
  }
}

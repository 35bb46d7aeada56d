package org.wql.engine.binding;

import org.apache.commons.numbers.core.ArithmeticUtils;

/** From the given visit on, a state's choices repeat with the given period. */
public record VisitPeriodicity(int from, int period) {
  public static final VisitPeriodicity STEADY = new VisitPeriodicity(1, 1);

  /** No repetition is known: every visit may differ. */
  public static final VisitPeriodicity NONE = new VisitPeriodicity(1_000_000_000, 1);

  static VisitPeriodicity steadyFrom(double visit) {
    return visit < NONE.from ? new VisitPeriodicity((int) Math.max(1, visit), 1) : NONE;
  }

  public VisitPeriodicity and(VisitPeriodicity other) {
    long both = ArithmeticUtils.lcm((long) period, other.period);
    int later = Math.max(from, other.from);
    return later + both > NONE.from ? NONE : new VisitPeriodicity(later, (int) both);
  }

  /** How many visits may differ from each other. */
  public int length() {
    return from + period - 1;
  }

  /** The first visit that is like the given one. */
  public int fold(int visit) {
    return visit <= from ? visit : from + (visit - from) % period;
  }
}

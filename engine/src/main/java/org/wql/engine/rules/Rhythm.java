package org.wql.engine.rules;

import org.apache.commons.numbers.core.ArithmeticUtils;

/** From the given visit on, a state's choices repeat with the given period. */
public record Rhythm(int from, int period) {
  public static final Rhythm STEADY = new Rhythm(1, 1);

  /** No repetition is known: every visit may differ. */
  public static final Rhythm NONE = new Rhythm(1_000_000_000, 1);

  static Rhythm steadyFrom(double visit) {
    return visit < NONE.from ? new Rhythm((int) Math.max(1, visit), 1) : NONE;
  }

  public Rhythm and(Rhythm other) {
    long both = ArithmeticUtils.lcm((long) period, other.period);
    int later = Math.max(from, other.from);
    return later + both > NONE.from ? NONE : new Rhythm(later, (int) both);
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

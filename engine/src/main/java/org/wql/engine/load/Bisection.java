package org.wql.engine.load;

import java.util.function.IntPredicate;

/** Finds where a test that fails and then holds turns, with tests logarithmic in the distance. */
public final class Bisection {
  private Bisection() {}

  /** The least number of a range that passes, or the last one, which is never tested. */
  public static int least(int first, int last, IntPredicate passes) {
    int low = first;
    int high = first;
    for (long step = 1; high < last && !passes.test(high); step *= 2) {
      low = high + 1;
      high = (int) Math.min(last, high + step);
    }
    while (low < high) {
      int middle = Math.floorDiv(low + high, 2);
      if (passes.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return high;
  }
}

package org.wql.engine.blocks;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** How often the states that count their visits were visited, each folded by its periodicity. */
public final class VisitCounts {
  public static final VisitCounts NONE = new VisitCounts(new int[0]);

  /** Without trailing zeros, so that equal counts have equal arrays. */
  private final int[] visits;

  private final int hash;

  private VisitCounts(int[] visits) {
    this.visits = visits;
    hash = Arrays.hashCode(visits);
  }

  public static VisitCounts of(int[] visits) {
    int length = visits.length;
    while (length > 0 && visits[length - 1] == 0) {
      length--;
    }
    return length == 0 ? NONE : new VisitCounts(Arrays.copyOf(visits, length));
  }

  public boolean isEmpty() {
    return visits.length == 0;
  }

  public int get(int counter) {
    return counter < visits.length ? visits[counter] : 0;
  }

  /** The highest count. */
  public int most() {
    return Arrays.stream(visits).max().orElse(0);
  }

  VisitCounts with(int counter, int count) {
    int[] changed = Arrays.copyOf(visits, Math.max(visits.length, counter + 1));
    changed[counter] = count;
    return new VisitCounts(changed);
  }

  VisitCounts keep(IntPredicate counters) {
    int[] kept = visits;
    for (int counter = 0; counter < visits.length; counter++) {
      if (visits[counter] != 0 && !counters.test(counter)) {
        kept = kept == visits ? visits.clone() : kept;
        kept[counter] = 0;
      }
    }
    return kept == visits ? this : of(kept);
  }

  /** These counts together with those of other states. */
  public VisitCounts and(VisitCounts other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    int[] both = new int[Math.max(visits.length, other.visits.length)];
    Arrays.setAll(both, counter -> Math.max(get(counter), other.get(counter)));
    return new VisitCounts(both);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VisitCounts that && Arrays.equals(visits, that.visits);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}

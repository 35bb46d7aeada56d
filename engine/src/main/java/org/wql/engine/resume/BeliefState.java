package org.wql.engine.resume;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A probability distribution over where a case stands in one problem. Its steps can leave that
 * open, as when two ways start with the same activity. Cases with equal belief states have the same
 * future.
 */
public final class BeliefState {
  /** Before the first step. */
  public static final BeliefState START =
      new BeliefState(Map.of(CasePosition.START, Likelihood.CERTAIN));

  private static final double NEGLIGIBLE = 1e-13;

  private final Map<CasePosition, Likelihood> positions;

  BeliefState(Map<CasePosition, Likelihood> positions) {
    this.positions = Likelihood.scaled(positions);
  }

  /** Every position that explains the steps so far. A later step may prove an unlikely one. */
  Map<CasePosition, Likelihood> all() {
    return positions;
  }

  Map<CasePosition, Likelihood> likely() {
    Map<CasePosition, Likelihood> likely = new LinkedHashMap<>(positions);
    likely
        .values()
        .removeIf(weight -> weight.violations() > 0 || weight.probability() < NEGLIGIBLE);
    return likely;
  }

  Stream<ThreadPosition> threadPositions() {
    return likely().keySet().stream()
        .flatMap(position -> position.threadPositions().stream())
        .distinct();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BeliefState that && positions.equals(that.positions);
  }

  @Override
  public int hashCode() {
    return positions.hashCode();
  }
}

package org.wql.engine.resume;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a case may stand in one problem. Its steps can leave that open, as when two ways start with
 * the same activity. Cases with equal whereabouts have the same future.
 */
public final class Whereabouts {
  /** Before the first step. */
  public static final Whereabouts START = new Whereabouts(Map.of(Position.START, Weight.CERTAIN));

  private static final double NEGLIGIBLE = 1e-13;

  private final Map<Position, Weight> positions;

  Whereabouts(Map<Position, Weight> positions) {
    this.positions = Weight.scaled(positions);
  }

  /** Every account of the steps so far. A later step may prove an unlikely one. */
  Map<Position, Weight> all() {
    return positions;
  }

  Map<Position, Weight> likely() {
    Map<Position, Weight> likely = new LinkedHashMap<>(positions);
    likely.values().removeIf(weight -> weight.surprises() > 0 || weight.probability() < NEGLIGIBLE);
    return likely;
  }

  Stream<Mark> marks() {
    return likely().keySet().stream().flatMap(position -> position.marks().stream()).distinct();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Whereabouts that && positions.equals(that.positions);
  }

  @Override
  public int hashCode() {
    return positions.hashCode();
  }
}

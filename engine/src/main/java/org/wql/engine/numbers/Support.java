package org.wql.engine.numbers;

import java.util.stream.Stream;

/** The least and the greatest value that can occur. Either may be infinite. */
public record Support(double lowest, double highest) {
  static Support of(double one, double other) {
    return new Support(Math.min(one, other), Math.max(one, other));
  }

  /** Those that are finite, as the places where a density starts and stops. */
  Stream<Distribution.Breakpoint> ends() {
    return Stream.of(lowest, highest)
        .filter(Double::isFinite)
        .map(end -> new Distribution.Breakpoint(end, 0));
  }

  public Support or(Support other) {
    return new Support(Math.min(lowest, other.lowest), Math.max(highest, other.highest));
  }
}

package org.wql.engine.records;

import java.util.function.DoubleFunction;

/** One of the intervals into which {@code band} cuts the numbers. It includes its lower bound. */
public record Band(int position, String label) {
  /** The bounds rise. */
  static Band of(double value, double[] bounds, DoubleFunction<String> text) {
    int position = 0;
    while (position < bounds.length && value >= bounds[position]) {
      position++;
    }
    if (position == 0) {
      return new Band(0, "< " + text.apply(bounds[0]));
    }
    String lower = text.apply(bounds[position - 1]);
    return new Band(
        position,
        position == bounds.length
            ? ">= " + lower
            : lower + (bounds[position] < 0 ? " to " : "-") + text.apply(bounds[position]));
  }
}

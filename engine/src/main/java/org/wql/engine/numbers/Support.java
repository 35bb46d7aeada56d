package org.wql.engine.numbers;

/** The least and the greatest value that can occur. Either may be infinite. */
public record Support(double lowest, double highest) {
  static Support of(double one, double other) {
    return new Support(Math.min(one, other), Math.max(one, other));
  }

  public Support or(Support other) {
    return new Support(Math.min(lowest, other.lowest), Math.max(highest, other.highest));
  }
}

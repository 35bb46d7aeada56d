package org.wql.engine.result;

import java.util.Arrays;
import java.util.List;

/** A column's name, and what its numbers mean, so that a table can write {@code 1 h 12 min}. */
public record Heading(String name, Unit unit) {
  /** {@code PLAIN} is everything but seconds and fractions of 1. */
  public enum Unit {
    TIME,
    PROBABILITY,
    PLAIN
  }

  public static List<Heading> plain(String... names) {
    return Arrays.stream(names).map(name -> new Heading(name, Unit.PLAIN)).toList();
  }
}

package org.wql.tests.store;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The build runs a quick slice of each stress test, and the profile {@code long} all of it. */
final class Effort {
  static final boolean LONG = Boolean.getBoolean("wql.long");

  private Effort() {}

  /** All the cases, or in the quick slice every so many. */
  static <T> Stream<T> slice(int step, Stream<T> cases) {
    List<T> all = cases.toList();
    return IntStream.range(0, all.size()).filter(i -> LONG || i % step == 0).mapToObj(all::get);
  }

  static int of(int quick, int full) {
    return LONG ? full : quick;
  }
}

package org.wql.tests.store;

import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** The build runs a quick slice of each stress test, and the profile {@code long} all of it. */
final class Effort {
  static final boolean LONG = Boolean.getBoolean("wql.long");

  private Effort() {}

  /** All the cases, or in the quick slice every so many. */
  static <T> Stream<T> slice(int step, Stream<T> cases) {
    List<T> all = cases.toList();
    return IntStream.range(0, all.size()).filter(i -> LONG || i % step == 0).mapToObj(all::get);
  }

  /**
   * With {@code -Dcases=PATTERN} only the cases whose first argument has it, and each {@code
   * -Drounds} times.
   */
  static Stream<Arguments> chosen(Stream<Arguments> cases) {
    Pattern wanted = Pattern.compile(System.getProperty("cases", ""));
    List<Arguments> all =
        cases.filter(each -> wanted.matcher(each.get()[0].toString()).find()).toList();
    return Collections.nCopies(Integer.getInteger("rounds", 1), all).stream().flatMap(List::stream);
  }

  static int of(int quick, int full) {
    return LONG ? full : quick;
  }
}

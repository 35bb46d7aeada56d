package org.wql.importer.process;

import java.util.BitSet;
import java.util.stream.Stream;

/** Which of some numbered things come before which. It never holds a cycle. */
final class Precedence {
  private final BitSet[] earlier;

  Precedence(int size) {
    earlier = Stream.generate(BitSet::new).limit(size).toArray(BitSet[]::new);
  }

  /** Puts one before another, unless that closes a cycle. */
  boolean add(int first, int second) {
    if (first == second || earlier[first].get(second)) {
      return false;
    }
    for (int each = 0; each < earlier.length; each++) {
      if (each == second || earlier[each].get(second)) {
        earlier[each].or(earlier[first]);
        earlier[each].set(first);
      }
    }
    return true;
  }

  /** Those that come just before one, with nothing in between. */
  BitSet justBefore(int one) {
    return latest(earlier[one]);
  }

  /** Those that nothing follows. */
  BitSet last() {
    BitSet all = new BitSet();
    all.set(0, earlier.length);
    return latest(all);
  }

  private BitSet latest(BitSet some) {
    BitSet latest = (BitSet) some.clone();
    some.stream().forEach(each -> latest.andNot(earlier[each]));
    return latest;
  }
}

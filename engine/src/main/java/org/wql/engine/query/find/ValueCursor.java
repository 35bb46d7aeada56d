package org.wql.engine.query.find;

import java.util.BitSet;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The values that a variable may take, one after another. */
interface ValueCursor {
  /** Null after the last. */
  @Nullable Object next();

  static ValueCursor of(Iterator<?> values) {
    return () -> values.hasNext() ? values.next() : null;
  }

  static ValueCursor of(BitSet states) {
    return new ValueCursor() {
      private int from;

      @Override
      public @Nullable Object next() {
        int state = states.nextSetBit(from);
        if (state < 0) {
          return null;
        }
        from = state + 1;
        return state;
      }
    };
  }
}

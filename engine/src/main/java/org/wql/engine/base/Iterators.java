package org.wql.engine.base;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;

/** Lazy views. A stream would read ahead, and each row read may be a path searched. */
public final class Iterators {
  private Iterators() {}

  public static <A, B> Iterator<B> map(Iterator<A> source, Function<A, B> change) {
    return first(source, Long.MAX_VALUE, change);
  }

  public static <A, B> Iterator<B> first(Iterator<A> source, long most, Function<A, B> change) {
    return new Iterator<>() {
      private long read;

      @Override
      public boolean hasNext() {
        return read < most && source.hasNext();
      }

      @Override
      public B next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        read++;
        return change.apply(source.next());
      }
    };
  }
}

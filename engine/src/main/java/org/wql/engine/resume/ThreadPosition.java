package org.wql.engine.resume;

import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Value;

/**
 * Where one thread of a case stands.
 *
 * @param element a number of the problem's scope tree
 * @param rest the time that the element still takes; null if it is done
 */
record ThreadPosition(int element, @Nullable Value rest) {
  static ThreadPosition done(int element) {
    return new ThreadPosition(element, null);
  }
}

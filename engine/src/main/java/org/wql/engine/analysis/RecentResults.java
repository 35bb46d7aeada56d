package org.wql.engine.analysis;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The last few results of a costly computation, kept while memory is not short. Threads may share
 * it.
 */
final class RecentResults<K, V> {
  private static final int MOST_KEPT = 4;

  private final Map<K, SoftReference<V>> kept = new ConcurrentHashMap<>();

  @Nullable V get(K key) {
    SoftReference<V> known = kept.get(key);
    return known == null ? null : known.get();
  }

  void put(K key, V value) {
    if (kept.size() >= MOST_KEPT) {
      kept.clear();
    }
    kept.put(key, new SoftReference<>(value));
  }

  /** One whose key passes the test; null if none is kept. */
  @Nullable V any(Predicate<K> test) {
    return kept.keySet().stream()
        .filter(test)
        .map(this::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}

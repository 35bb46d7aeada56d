package org.wql.procedures.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import org.jspecify.annotations.Nullable;

/** What was loaded from committed data. It gives way when the heap runs short. */
public final class SharedCache {
  /**
   * One thing that is loaded from an area.
   *
   * @param privileges the reader's, since others may be allowed to see other things
   */
  record Key(CacheScope area, String name, Privileges privileges) {}

  /** A value, with the {@code changedAt} of its area when it was loaded. */
  record Loaded(Object value, long changedAt, long bytes) {}

  private final Cache<Key, Loaded> entries;

  public SharedCache(long bytes) {
    entries =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .softValues()
            .maximumWeight(bytes >> 10)
            .weigher((Key key, Loaded loaded) -> (int) (loaded.bytes() >> 10) + 1)
            .build();
  }

  @Nullable Loaded get(Key key, long changedAt) {
    Loaded loaded = entries.getIfPresent(key);
    return loaded != null && loaded.changedAt() == changedAt ? loaded : null;
  }

  void put(Key key, Loaded loaded) {
    entries.put(key, loaded);
  }
}

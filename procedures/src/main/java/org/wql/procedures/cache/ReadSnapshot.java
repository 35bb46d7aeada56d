package org.wql.procedures.cache;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.procedures.cache.CommitTracker.Turn;
import org.wql.procedures.cache.CommitTracker.Version;
import org.wql.procedures.cache.SharedCache.Loaded;

/**
 * What one procedure call has read. A transaction with writes of its own neither uses nor fills the
 * shared cache.
 */
public final class ReadSnapshot {
  private static final int MOST_ATTEMPTS = 20;
  private static final long FIRST_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int MOST_DOUBLINGS = 9;

  /** What a view has read. The next call may have it, if its transaction wrote nothing between. */
  public static final class ReadSet {
    private final Map<CacheScope, Map<String, Loaded>> known = new HashMap<>();
  }

  private enum Mode {
    /** Every read sees the moment at which the statement began, or it begins again. */
    SNAPSHOT,
    /** Rows have left, so it cannot begin again. What was read stays; the rest is read anew. */
    STREAMING,
    /** Every read sees the last commit, as one that holds a lock must. */
    LATEST
  }

  private final CommitTracker commits;
  private final SharedCache shared;
  private final Privileges privileges;
  private final BooleanSupplier hasWrites;
  private final Watchdog watchdog;
  private final Map<CacheScope, Map<String, Loaded>> known;
  private final Set<Loaded> usedByStatement = Collections.newSetFromMap(new IdentityHashMap<>());
  private Mode mode = Mode.LATEST;
  private long moment;
  private boolean wrote;

  public ReadSnapshot(
      CommitTracker commits,
      SharedCache shared,
      Privileges privileges,
      BooleanSupplier hasWrites,
      ReadSet memory,
      Watchdog watchdog) {
    this.known = memory.known;
    this.commits = commits;
    this.shared = shared;
    this.privileges = privileges;
    this.hasWrites = hasWrites;
    this.watchdog = watchdog;
  }

  /** Runs a statement that only reads, again and again until it has seen one committed state. */
  public <T> T reading(Supplier<T> statement) {
    T result =
        persistently(
            () -> {
              mode = Mode.SNAPSHOT;
              moment = commits.now();
              usedByStatement.clear();
              return statement.get();
            });
    mode = Mode.STREAMING;
    return result;
  }

  /** Runs a statement that writes, and again if it meets a conflict before its first write. */
  public <T> T writing(Supplier<T> statement) {
    mode = Mode.LATEST;
    wrote = false;
    for (int attempt = 1; ; attempt++) {
      try {
        return statement.get();
      } catch (ConflictException e) {
        if (wrote || attempt == MOST_ATTEMPTS || e.area().equals(CacheScope.EVERYTHING)) {
          throw e;
        }
      }
    }
  }

  /** What the loader makes of an area. It charges the watchdog that it is given for the result. */
  public <T> T read(CacheScope area, String name, Class<T> type, Function<Watchdog, T> loader) {
    Loaded loaded = known.getOrDefault(area, Map.of()).get(name);
    if (loaded == null || mode == Mode.LATEST || !usedByStatement.contains(loaded)) {
      Loaded earlier = loaded;
      Supplier<Loaded> attempt =
          () -> current(new SharedCache.Key(area, name, privileges), earlier, loader);
      loaded = mode == Mode.SNAPSHOT ? attempt.get() : persistently(attempt);
      remember(area, name, loaded);
    }
    return type.cast(loaded.value());
  }

  /** Notes that this call is about to change an area, and forgets what it read there. */
  public void change(CacheScope area) {
    wrote = true;
    known.remove(area);
  }

  /** Keeps what this call has made of an area, so that its next statement need not load it. */
  public void keep(CacheScope area, String name, Object value, long changedAt) {
    remember(area, name, new Loaded(value, changedAt, 0));
  }

  /** When the area had last been changed by others, as of the time that this was read from it. */
  public long changedAt(CacheScope area, String name) {
    Loaded loaded = known.getOrDefault(area, Map.of()).get(name);
    return loaded == null ? -1 : loaded.changedAt();
  }

  private void remember(CacheScope area, String name, Loaded loaded) {
    known.computeIfAbsent(area, key -> new HashMap<>(2)).put(name, loaded);
    if (mode != Mode.LATEST) {
      usedByStatement.add(loaded);
    }
  }

  private Loaded current(
      SharedCache.Key key, @Nullable Loaded earlier, Function<Watchdog, ?> loader) {
    Version version = commits.version(key.area());
    if (mode == Mode.SNAPSHOT ? version.changedAt() > moment : version.changing()) {
      throw new ConflictException(key.area());
    } else if (earlier != null && earlier.changedAt() == version.changedAt()) {
      return earlier;
    }
    boolean sharing = !hasWrites.getAsBoolean();
    // A commit that has not finished has not happened, so a snapshot may use what it will replace.
    Loaded loaded = sharing ? shared.get(key, version.changedAt()) : null;
    if (loaded == null) {
      loaded = load(key.area(), version, loader);
      if (sharing) {
        shared.put(key, loaded);
      }
    }
    return loaded;
  }

  private Loaded load(CacheScope area, Version before, Function<Watchdog, ?> loader) {
    if (!before.changing()) {
      MemoryAccount meter = new MemoryAccount(watchdog);
      try {
        Object value = loader.apply(meter);
        if (commits.version(area).equals(before)) {
          return new Loaded(value, before.changedAt(), meter.bytes());
        }
      } catch (RuntimeException e) {
        // Half a commit can look like a broken workflow.
        if (commits.version(area).equals(before)) {
          throw e;
        }
      }
      meter.release();
    }
    throw new ConflictException(area);
  }

  /** After each conflict, holds commits off for twice as long as before. */
  private <T> T persistently(Supplier<T> work) {
    Set<CacheScope> contested = new HashSet<>();
    for (int attempt = 0; ; attempt++) {
      long patience = FIRST_PATIENCE_NANOS << Math.min(attempt, MOST_DOUBLINGS);
      Turn turn = attempt == 0 ? null : commits.hold(contested, patience, watchdog);
      try {
        return work.get();
      } catch (ConflictException e) {
        if (attempt == MOST_ATTEMPTS) {
          throw e;
        }
        contested.add(e.area());
      } finally {
        if (turn != null) {
          commits.release(turn);
        }
      }
    }
  }
}

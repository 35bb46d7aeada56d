package org.wql.procedures.cache;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.wql.engine.base.Watchdog;

/**
 * The commits of one database: when each area last changed, and which are changing now.
 *
 * <p>A reader that keeps losing to commits can ask for a turn, which later commits to the same
 * areas wait for. That wait is bounded, so it can slow a writer down but never deadlock it.
 */
public final class CommitTracker {
  private static final long LONGEST_WAIT_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long POLL_MILLIS = 10;
  private static final int MOST_AREAS = 200_000;

  /** An area's state at one moment. {@code changedAt} is a reading of {@link #now}. */
  record Version(long changedAt, boolean changing) {}

  /** A place in the queue of commits and readers. */
  public static final class Turn {
    private final Set<CacheScope> areas;
    private final boolean commit;
    private boolean started;
    private long startNanos;
    private final long patienceNanos;

    private Turn(Set<CacheScope> areas, boolean commit, long patienceNanos) {
      this.areas = Set.copyOf(areas);
      this.commit = commit;
      this.patienceNanos = patienceNanos;
    }

    private boolean touches(CacheScope area) {
      return areas.contains(area) || areas.contains(CacheScope.EVERYTHING);
    }

    private boolean waitsFor(Turn earlier) {
      if (commit == earlier.commit) {
        return false;
      }
      Turn reader = commit ? earlier : this;
      Turn writer = commit ? this : earlier;
      boolean expired =
          reader.started && System.nanoTime() - reader.startNanos > reader.patienceNanos;
      return !expired && reader.areas.stream().anyMatch(writer::touches);
    }
  }

  private final LongSupplier lastCommitted;
  private final LongSupplier lastApplied;
  private final List<Turn> turns = new ArrayList<>();
  private final Map<CacheScope, Long> changedAt = new HashMap<>();
  private long clock;
  private long everythingChangedAt;
  private long heard;
  private long unfinished;
  private long unheard = Long.MIN_VALUE;
  private long lastUnheard;

  /** Takes the ids of the database's last committed and last fully applied transaction. */
  public CommitTracker(LongSupplier lastCommitted, LongSupplier lastApplied) {
    this.lastCommitted = lastCommitted;
    this.lastApplied = lastApplied;
  }

  /** Announces any commit, before it is applied. One that changes nothing of ours has no areas. */
  public synchronized Turn begin(Set<CacheScope> areas) {
    noticeUnheard();
    Turn turn = new Turn(areas, true, 0);
    turns.add(turn);
    heard++;
    unfinished++;
    while (mustWait(turn) && pause()) {}
    turn.started = true;
    return turn;
  }

  /**
   * Ends a commit. It is {@code logged} if it got a transaction id, and so may have been applied.
   */
  public synchronized void finish(Turn commit, boolean logged) {
    clock++;
    unfinished--;
    if (!logged) {
      heard--;
    } else if (commit.areas.contains(CacheScope.EVERYTHING) || changedAt.size() > MOST_AREAS) {
      changeEverything();
    } else {
      commit.areas.forEach(area -> changedAt.put(area, clock));
    }
    release(commit);
  }

  /** Waits for the commits to these areas that have begun, and holds later ones off for a while. */
  synchronized Turn hold(Set<CacheScope> areas, long patienceNanos, Watchdog watchdog) {
    Turn turn = new Turn(areas, false, patienceNanos);
    turns.add(turn);
    try {
      long since = System.nanoTime();
      while (isApplyingUnheard()
          || (mustWait(turn) && (isAnyLogged() || System.nanoTime() - since < GRACE_NANOS))) {
        watchdog.check();
        if (System.nanoTime() - since > LONGEST_WAIT_NANOS || !pause()) {
          throw new ConflictException(CacheScope.EVERYTHING);
        }
      }
      turn.started = true;
      turn.startNanos = System.nanoTime();
      return turn;
    } finally {
      if (!turn.started) {
        release(turn);
      }
    }
  }

  synchronized void release(Turn turn) {
    turns.remove(turn);
    notifyAll();
  }

  synchronized long now() {
    noticeUnheard();
    return clock;
  }

  synchronized Version version(CacheScope area) {
    noticeUnheard();
    boolean changing =
        isApplyingUnheard()
            || (isAnyLogged()
                && turns.stream()
                    .anyMatch(turn -> turn.commit && turn.started && turn.touches(area)));
    return new Version(Math.max(everythingChangedAt, changedAt.getOrDefault(area, 0L)), changing);
  }

  /**
   * No listener hears of new tokens and indexes, nor of the transactions that a cluster replicates.
   * They show as ids that no announced commit accounts for, and may have changed anything.
   */
  private void noticeUnheard() {
    long last = lastCommitted.getAsLong();
    if (last - heard > unheard) {
      unheard = last - heard;
      lastUnheard = last;
      changeEverything();
    }
  }

  /**
   * A commit applies nothing before it has an id. Until then it may wait for a lock, perhaps one of
   * the reader's, so the reader must not wait for it in turn.
   */
  private boolean isAnyLogged() {
    return lastCommitted.getAsLong() - unheard > heard - unfinished;
  }

  private boolean isApplyingUnheard() {
    if (lastUnheard > 0 && lastApplied.getAsLong() >= lastUnheard) {
      lastUnheard = 0;
    }
    return lastUnheard > 0;
  }

  private void changeEverything() {
    everythingChangedAt = ++clock;
    changedAt.clear();
  }

  private boolean mustWait(Turn turn) {
    return turns.subList(0, turns.indexOf(turn)).stream().anyMatch(turn::waitsFor);
  }

  /** Returns false if the thread was interrupted. */
  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private synchronized boolean pause() {
    try {
      wait(POLL_MILLIS);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}

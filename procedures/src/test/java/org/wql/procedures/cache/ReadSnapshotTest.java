package org.wql.procedures.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Watchdog;
import org.wql.procedures.cache.CommitTracker.Turn;

/** Plays commits against reads, one step at a time. */
class ReadSnapshotTest {
  private static final CacheScope MODEL = CacheScope.model("w");
  private static final CacheScope RECORDS = CacheScope.records("w");

  private final AtomicLong committed = new AtomicLong();
  private final AtomicLong applied = new AtomicLong();
  private final CommitTracker commits = new CommitTracker(committed::get, applied::get);
  private final SharedCache cache = new SharedCache(1 << 20);
  private final Map<CacheScope, String> stored = new HashMap<>(Map.of(MODEL, "m1", RECORDS, "r1"));
  private int loads;

  private ReadSnapshot view(boolean hasWrites, String... roles) {
    return new ReadSnapshot(
        commits,
        cache,
        new Privileges(Set.of(roles), 1),
        () -> hasWrites,
        new ReadSnapshot.ReadSet(),
        Watchdog.NONE);
  }

  private String read(ReadSnapshot view, CacheScope area, Runnable duringLoad) {
    return view.read(
        area,
        "",
        String.class,
        meter -> {
          loads++;
          String value = stored.get(area);
          duringLoad.run();
          return value;
        });
  }

  private String read(ReadSnapshot view) {
    return view.reading(() -> read(view, MODEL, () -> {}));
  }

  private void commit(Map<CacheScope, String> changes) {
    Turn turn = commits.begin(changes.keySet());
    apply(changes);
    commits.finish(turn, true);
  }

  private void apply(Map<CacheScope, String> changes) {
    committed.incrementAndGet();
    stored.putAll(changes);
    applied.incrementAndGet();
  }

  private static Runnable once(Runnable action) {
    AtomicBoolean done = new AtomicBoolean();
    return () -> {
      if (!done.getAndSet(true)) {
        action.run();
      }
    };
  }

  @Test
  void onlyACommitToItsOwnAreaEndsACachedValue() {
    read(view(false));
    commit(Map.of());
    commit(Map.of(RECORDS, "r2"));
    assertThat(read(view(false))).isEqualTo("m1");
    assertThat(loads).isEqualTo(1);

    commit(Map.of(MODEL, "m2"));

    assertThat(read(view(false))).isEqualTo("m2");
  }

  @Test
  void aLoadThatOverlapsACommitIsRepeated() {
    ReadSnapshot view = view(false);
    Runnable overlap = once(() -> commit(Map.of(MODEL, "m2")));

    assertThat(view.reading(() -> read(view, MODEL, overlap))).isEqualTo("m2");
  }

  @Test
  void anErrorFromHalfACommitIsNotReported() {
    ReadSnapshot view = view(false);
    Runnable torn =
        once(
            () -> {
              commit(Map.of(MODEL, "m2"));
              throw new IllegalStateException("dangling transition");
            });

    assertThat(view.reading(() -> read(view, MODEL, torn))).isEqualTo("m2");
  }

  @Test
  void aStatementSeesModelAndRecordsOfOneCommit() {
    ReadSnapshot view = view(false);
    Runnable between = once(() -> commit(Map.of(MODEL, "m2", RECORDS, "r2")));

    String seen =
        view.reading(
            () -> {
              String model = read(view, MODEL, () -> {});
              between.run();
              return model + read(view, RECORDS, () -> {});
            });

    assertThat(seen).isEqualTo("m2r2");
  }

  @Test
  void aReaderDoesNotWaitForACommitIfTheCacheHasWhatWasBefore() {
    read(view(false));
    Turn unfinished = commits.begin(Set.of(MODEL));
    apply(Map.of(MODEL, "m2"));

    assertThat(read(view(false))).isEqualTo("m1");
    commits.finish(unfinished, true);
    assertThat(read(view(false))).isEqualTo("m2");
  }

  @Test
  void aWriterWaitsForACommitThatIsBeingApplied() {
    read(view(false));
    Turn unfinished = commits.begin(Set.of(MODEL));
    committed.incrementAndGet();
    Watchdog whileWaiting =
        new Watchdog() {
          private final Runnable finish =
              once(
                  () -> {
                    stored.put(MODEL, "m2");
                    commits.finish(unfinished, true);
                  });

          @Override
          public void check() {
            finish.run();
          }

          @Override
          public void charge(long bytes) {}
        };
    ReadSnapshot writer =
        new ReadSnapshot(
            commits,
            cache,
            new Privileges(Set.of(), 1),
            () -> false,
            new ReadSnapshot.ReadSet(),
            whileWaiting);

    assertThat(writer.writing(() -> read(writer, MODEL, () -> {}))).isEqualTo("m2");
  }

  @Test
  void aWriterDoesNotWaitForACommitThatMayBeWaitingForItsLock() {
    commits.begin(Set.of(MODEL));
    ReadSnapshot writer = view(true);

    assertThat(writer.writing(() -> read(writer, MODEL, () -> {}))).isEqualTo("m1");
  }

  @Test
  void aReplicatedTransactionThatNoListenerHeardEmptiesTheCache() {
    read(view(false));

    apply(Map.of(MODEL, "m2"));

    assertThat(read(view(false))).isEqualTo("m2");
  }

  @Test
  void aTransactionWithWritesNeitherUsesNorFillsTheCache() {
    stored.put(MODEL, "uncommitted");
    assertThat(read(view(true))).isEqualTo("uncommitted");
    stored.put(MODEL, "m1");
    assertThat(read(view(false))).isEqualTo("m1");
    stored.put(MODEL, "uncommitted");
    assertThat(read(view(true))).isEqualTo("uncommitted");
  }

  @Test
  void otherRolesLoadForThemselves() {
    read(view(false, "admin"));
    stored.put(MODEL, "what a guest may see");

    assertThat(read(view(false, "guest"))).isEqualTo("what a guest may see");
  }

  @Test
  void aStatementThatHasWrittenIsNotRunAgain() {
    ReadSnapshot view = view(false);
    AtomicInteger runs = new AtomicInteger();

    assertThatThrownBy(
            () ->
                view.writing(
                    () -> {
                      if (runs.incrementAndGet() == 2) {
                        view.change(MODEL);
                      }
                      throw new ConflictException(MODEL);
                    }))
        .isInstanceOf(ConflictException.class);
    assertThat(runs).hasValue(2);
  }
}

package org.wql.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.Diagrams;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

class SimulatorTest {
  private static final BlockNet NET = Diagrams.fibonacci(20, 0.3, new Value.LogNormal(10, 5));
  private static final Demand DEMAND =
      new Demand(
          List.of(Measure.TIME),
          true,
          List.of(new Statistic.Quantile(Measure.TIME, 90)),
          true,
          true);

  private static Solution simulate(long seed, int threads) {
    return Simulator.solve(
        NET,
        DEMAND,
        Options.DEFAULTS.with(Map.of("seed", seed, "precision", 0.01)),
        Watchdog.NONE,
        threads);
  }

  @Test
  void theSeedAloneDecidesEveryDigit() {
    Solution alone = simulate(7, 1);
    assertThat(simulate(7, 2)).isEqualTo(alone);
    assertThat(simulate(7, 13)).isEqualTo(alone);
    assertThat(simulate(8, 1).totals()).isNotEqualTo(alone.totals());
  }

  @Test
  void manyQueriesShareTheHelpingThreads() {
    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    AtomicInteger done = new AtomicInteger();
    Runnable query =
        () ->
            SharedWorkers.forEach(
                20,
                8,
                Watchdog.NONE,
                (checkpoint, number) ->
                    task -> {
                      seen.add(Thread.currentThread());
                      LockSupport.parkNanos(1_000_000);
                      done.incrementAndGet();
                    });
    IntStream.range(0, 16)
        .mapToObj(each -> CompletableFuture.runAsync(query, work -> new Thread(work).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(done).hasValue(16 * 20);
    assertThat(seen.size()).isBetween(17, 16 + SharedWorkers.HELPERS);
  }

  @Test
  void stopsAndGivesItsMemoryBackWhenItIsCancelled() {
    AtomicLong charged = new AtomicLong();
    AtomicLong peak = new AtomicLong();
    Watchdog cancelling =
        new Watchdog() {
          @Override
          public void check() {
            throw new IllegalStateException("cancelled");
          }

          @Override
          public void charge(long bytes) {
            peak.accumulateAndGet(charged.addAndGet(bytes), Math::max);
          }
        };

    assertThatThrownBy(
            () ->
                Simulator.solve(
                    NET,
                    DEMAND,
                    Options.DEFAULTS.with(Map.of("samples", Integer.MAX_VALUE)),
                    cancelling,
                    3))
        .hasMessage("cancelled");
    assertThat(peak).hasPositiveValue();
    assertThat(charged).hasValue(0);
  }
}

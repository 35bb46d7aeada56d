package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.query.load.LoadQueries;
import org.wql.engine.result.Result;
import org.wql.translator.Translator;

/** Threads, cancellation, memory and the limit on cases in progress, for runs under load. */
class LoadLimitsTest {
  private final Session session = new Session();
  private final Translator translator = new Translator(Limits.DEFAULTS);
  private long charged;
  private long peak;

  LoadLimitsTest() {
    session.run(
        """
        CREATE WORKFLOW desk
        ADD Initial "in", Final "out", Simple "A", edge("in", A), edge(A, "out") TO desk
        ALTER WORKFLOW desk { ARRIVALS = 10 PER h  RESOURCE P = 1  A NEEDS P  time(A) = exponential(240) }
        """);
  }

  private Result answer(String query, int threads) {
    Thread caller = Thread.currentThread();
    Watchdog meter =
        new Watchdog() {
          @Override
          public void check() {
            assertThat(Thread.currentThread()).isSameAs(caller);
          }

          @Override
          public void charge(long bytes) {
            check();
            charged += bytes;
            peak = Math.max(peak, charged);
          }
        };
    Execution execution =
        new Execution(session, translator.guards(), Options.DEFAULTS, Limits.DEFAULTS, meter);
    return new LoadQueries(execution, threads)
        .answer((LoadQuery) translator.translate(query, Map.of(), null).statements().get(0));
  }

  private long peakOf(String query) {
    charged = 0;
    peak = 0;
    answer(query, 2).rows().forEachRemaining(row -> {});
    return peak;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "FOR 200 CASES"})
  void theSeedGivesTheSameDigitsOnAnyNumberOfThreads(String horizon) {
    String query =
        "ESTIMATE time, percentile(waiting, 90), occupancy OF desk UNDER LOAD "
            + horizon
            + " OPTIONS { precision = 0.05, seed = %d }";
    List<Object> alone = answer(query.formatted(1), 1).rows().next().values();

    assertThat(answer(query.formatted(1), 4).rows().next().values()).isEqualTo(alone);
    assertThat(answer(query.formatted(2), 4).rows().next().values()).isNotEqualTo(alone);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ESTIMATE time OF desk UNDER LOAD OPTIONS { precision = 1e-6 }",
        "ESTIMATE time OF desk UNDER LOAD FOR 1000000000 CASES",
        "SIZE RESOURCE P OF desk UNDER LOAD SO THAT waiting <= 480 OPTIONS { precision = 1e-6 }",
        "SIMULATE 1000000000 CASES OF desk"
      })
  @Timeout(60)
  void aRunCanBeCancelled(String query) {
    session.cancelAfter(100);

    assertThatThrownBy(() -> session.run(query).rows().forEachRemaining(row -> {}))
        .isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SIMULATE %d CASES OF desk",
        "ESTIMATE time OF desk UNDER LOAD OPTIONS { samples = %d }"
      })
  void theMemoryOfARunDoesNotGrowWithItsLength(String query) {
    assertThat(peakOf(query.formatted(300_000)))
        .isLessThanOrEqualTo(2 * peakOf(query.formatted(10_000)));
  }

  @Test
  void aBacklogIsChargedAndGivenBack() {
    assertThat(
            peakOf(
                "ESTIMATE time OF desk UNDER LOAD FOR 3000 CASES WHERE { ARRIVALS = EVERY 1 } OPTIONS { samples = 2 }"))
        .isGreaterThan(3000 * 500);
    assertThat(charged).isLessThan(10_000);
  }

  @Test
  void tooManyCasesInProgressAreRefused() {
    assertThatThrownBy(
            () ->
                peakOf(
                    "ESTIMATE time OF desk UNDER LOAD WHERE { A NEEDS NOTHING  time(A) = 1 year  ARRIVALS = 100 PER s DURING \"Mon\" }"))
        .hasMessageContainingAll("[WQL-LIMIT]", "limit of 50000 cases in progress");
  }

  @Test
  void simulatedRowsComeInTheOrderOfTheirStarts() {
    List<List<Object>> rows =
        session.values(
            """
            ADD Simple "B", edge(A, B, 30%), edge(B, A) TO desk
            SIMULATE 2000 CASES OF desk WHERE { RESOURCE P = 2  time(B) = lognormal(5 h, 20 h) }
            """);

    assertThat(rows.stream().map(row -> (ZonedDateTime) row.get(5))).isSorted();
    assertThat(rows.stream().map(row -> row.get(0)).distinct()).hasSize(2000);
  }
}

package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.graphdb.Transaction;

/** Each of these statements would run for far longer than the test waits. */
@ExtendWith(Harness.Shared.class)
class CancellationTest {
  /** The promise is a second. The quick slice must also pass on a machine that is busy. */
  private static final int SECONDS_TO_STOP = Effort.of(20, 1);

  private static final String COUNT = "CALL wql.query($s) YIELD row RETURN count(row)";
  private static final String ENDLESS =
      "ESTIMATE time OF clique OPTIONS { method = simulation, samples = 2000000000 }";

  private final Harness server;

  CancellationTest(Harness server) {
    this.server = server;
    server.run(Explosions.clique("clique", 14, ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ENDLESS,
        "ESTIMATE time OF clique OPTIONS { maxPaths = 2000000000 }",
        "ESTIMATE time OF race OPTIONS { maxPaths = 2000000000 }",
        "ESTIMATE time OF counting OPTIONS { method = exact }",
        "ESTIMATE time OF race OPTIONS { method = simulation, samples = 2000000000 }",
        "SENSITIVITY time OF clique OPTIONS { method = simulation, samples = 20000000 }",
        "FIND @p IN clique MATCH PATH @p = S0 // S1",
        "FIND @a IN clique MATCH @a -> @b, @b -> @c, @c -> @d, @d -> @e, @e -> @f, @f -> @g, @g -> @h WHERE @a.time + @h.time < 0"
      })
  void aStatementStopsWhenItsTransactionIsTerminated(String statement) throws Exception {
    server.run(Explosions.clique("counting", 14, ", 'occurrence() < 9'"));
    server.run(Explosions.race("race", 8));
    Random random = new Random(statement.hashCode());
    for (int round = 0; round < Effort.of(1, 5); round++) {
      try (Transaction transaction = server.database().beginTx()) {
        CompletableFuture<Long> terminated =
            CompletableFuture.supplyAsync(
                () -> {
                  long now = System.nanoTime();
                  transaction.terminate();
                  return now;
                },
                CompletableFuture.delayedExecutor(
                    200 + random.nextInt(Effort.of(1, 2000)), TimeUnit.MILLISECONDS));

        assertThatThrownBy(() -> transaction.execute(COUNT, Map.of("s", statement)).next())
            .hasMessageContaining("has been terminated");

        Duration stopping = Duration.ofNanos(System.nanoTime() - terminated.get());
        assertThat(stopping).isLessThan(Duration.ofSeconds(SECONDS_TO_STOP));
        System.out.println("Stopped after " + stopping.toMillis() + " ms: " + statement);
      }
    }
  }

  @Test
  void aTimeoutReachesTheDriverAsNeo4jsOwnError() {
    TransactionConfig brief =
        TransactionConfig.builder().withTimeout(Duration.ofMillis(200)).build();

    try (Session session = server.session()) {
      assertThatThrownBy(() -> session.run(COUNT, Map.of("s", ENDLESS), brief).consume())
          .extracting("code")
          .asString()
          .startsWith("Neo.ClientError.Transaction.TransactionTimedOut");
    }
  }
}

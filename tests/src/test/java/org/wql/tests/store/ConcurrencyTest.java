package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionContext;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.TransientException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

/**
 * In every committed state the times add up to 1000 and the costs to 500. Half a change does not.
 */
@ExtendWith(Harness.Shared.class)
class ConcurrencyTest {
  private static final int SESSIONS = 32;
  private static final String WORKFLOW =
      """
      @prefix : <urn:NAME#> .
      :w w:name "NAME" ; w:init :in ; w:final :out ; w:hasStateMachineElement :a, :b .
      :a a fsm:Simple ; fsm:StateName "A" ; fd:time 400 .
      :b a fsm:Simple ; fsm:StateName "B" ; fd:time 600 .
      [] fsm:Source :in ; fsm:Target :a ; c:cost 250 .
      [] fsm:Source :a ; fsm:Target :b ; c:cost 250 .
      [] fsm:Source :b ; fsm:Target :out .
      :r a wql:Record ; wql:of :w ; wql:facts [ a wql:TimeFact ; wql:element :b ; wql:value 600 ] .
      """;

  /** No case meets another, so each takes the time that it would alone. */
  private static final String UNDER_LOAD =
      "ESTIMATE time, cost OF $w UNDER LOAD FOR 50 CASES WHERE { ARRIVALS = EVERY 1 h RESOURCE Nurse = 1 A NEEDS Nurse }";

  private static final String SHIFT_TIME =
      "SET time(A OF $w) = $a; SET time(B OF $w) = $b; ALTER RECORD r OF $w { time(B) = $b }";
  private static final String SHIFT_COST =
      """
      MATCH (:Wql:Workflow {name: $w})-[:CONTAINS]->(:Initial)-[x:TRANSITION]->()-[y:TRANSITION]->()
      SET x.cost_cost = $a, y.cost_cost = 500 - $a
      """;

  private final Harness server;
  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();

  ConcurrencyTest(Harness server) {
    this.server = server;
    Stream.of("left", "right", "tally").forEach(name -> server.load(rdf(name)));
  }

  private static String rdf(String name) {
    return Samples.PREFIXES + WORKFLOW.replace("NAME", name);
  }

  @Test
  void everyAnswerMatchesACommittedStateAndNoUpdateIsLost() throws Exception {
    int operations = Effort.of(8, 1000);
    // Planned once here, and not by every session at once.
    server.cypher(SHIFT_COST, Map.of("w", "left", "a", 250));
    inParallel(
        SESSIONS,
        (session, number) -> {
          Random random = new Random(number);
          for (int i = 0; i < operations; i++) {
            retrying(session, random.nextLong(), "n" + number + "_" + i);
          }
        });

    System.out.println("Under load: " + new TreeMap<>(counts));
    assertThat(
            server.value(
                "MATCH (r:Record)-[:OF]->({name: 'tally'}) RETURN size([k IN keys(r) WHERE k STARTS WITH 'var_'])"))
        .isEqualTo(counts.get("variables").sum());
    assertThat(server.value("MATCH ({name: 'tally'})-[:CONTAINS]->(s) RETURN count(s) - 4"))
        .isEqualTo(counts.get("states").sum());
    assertThat(
            server.value(
                "MATCH (n:Wql) WHERE NOT n:Workflow AND NOT (n)-[:CONTAINS|OF]-(:Workflow) RETURN count(n)"))
        .isEqualTo(0L);
    assertThat(counts)
        .containsKeys(
            "runs under load", "estimates", "edits", "Cypher edits", "imports", "deletes");
  }

  private void retrying(Session session, long seed, String unique) {
    while (true) {
      try {
        count(operate(session, new Random(seed), unique));
        return;
      } catch (TransientException e) {
        count("retried " + e.code());
      } catch (ClientException e) {
        assertThat(e)
            .hasMessageMatching("(?s)\\[WQL-UNKNOWN_NAME].*There is no workflow \"(left|right).*");
        count("found it deleted");
        return;
      }
    }
  }

  private void count(String outcome) {
    counts.computeIfAbsent(outcome, key -> new LongAdder()).increment();
  }

  private static String operate(Session session, Random random, String unique) {
    int share = random.nextInt(1000);
    Map<String, Object> given =
        Map.of(
            "w",
            random.nextBoolean() ? "left" : "right",
            "a",
            share,
            "b",
            1000 - share,
            "n",
            unique);
    int kind = random.nextInt(200);
    if (kind < 15) {
      assertThat(Bolt.rows(session, "query", UNDER_LOAD, given))
          .singleElement()
          .satisfies(
              row -> {
                assertThat((double) row.get("time")).isCloseTo(1000, within(1e-6));
                assertThat((double) row.get("cost")).isCloseTo(500, within(1e-6));
              });
      return "runs under load";
    } else if (kind < 90) {
      String estimate = "ESTIMATE time, cost OF $w" + (kind < 45 ? "" : " USING RECORD r");
      assertThat(Bolt.rows(session, "query", estimate, given))
          .containsExactly(Map.of("time", 1000.0, "cost", 500.0));
      return "estimates";
    } else if (kind < 120) {
      String other = kind < 95 ? "; SET time(<:in> OF left) = 0; SET time(<:in> OF right) = 0" : "";
      Bolt.rows(session, "run", SHIFT_TIME + other, given);
      return "edits";
    } else if (kind < 135) {
      return shiftCost(session, given);
    } else if (kind < 165) {
      session
          .run("CALL wql.import.inline($rdf)", Map.of("rdf", rdf((String) given.get("w"))))
          .consume();
      return "imports";
    } else if (kind < 175) {
      Bolt.rows(session, "run", "DELETE WORKFLOW $w", given);
      return "deletes";
    }
    boolean state = kind < 188;
    Bolt.rows(
        session,
        "run",
        state ? "ADD Simple <:" + unique + "> TO tally" : "ALTER RECORD r OF tally { $n = 1 }",
        given);
    return state ? "states" : "variables";
  }

  /** Takes no lock on the workflow. Cypher itself fails if what it matched is deleted meanwhile. */
  private static String shiftCost(Session session, Map<String, Object> given) {
    try {
      session.run(SHIFT_COST, given).consume();
      return "Cypher edits";
    } catch (ClientException e) {
      assertThat(e.code()).endsWith("EntityNotFound");
      return "found it deleted";
    }
  }

  @Test
  void runsUnderLoadThatShareTheCoresGiveTheDigitsOfOneAlone() throws Exception {
    String queue =
        """
        ESTIMATE time, waiting, percentile(time, 90) OF left UNDER LOAD %s
        WHERE { ARRIVALS = 6 PER h RESOURCE Nurse = 2 B NEEDS Nurse time(B) = exponential(10 min) }
        OPTIONS { precision = %s }"""
            .formatted(Effort.LONG ? "" : "FOR 100 CASES", Effort.LONG ? 0.02 : 0.2);
    List<Map<String, Object>> alone = server.query(queue);
    assertThat((double) alone.get(0).get("waiting")).isPositive();
    inParallel(
        SESSIONS,
        (session, number) ->
            assertThat(Bolt.rows(session, "query", queue, Map.of())).isEqualTo(alone));
  }

  @Test
  void aDeadlockIsAnErrorThatTheDriverRetries() throws Exception {
    CyclicBarrier bothHoldOne = new CyclicBarrier(2);
    AtomicInteger attempts = new AtomicInteger();
    List<String> workflows = List.of("left", "right");

    inParallel(
        2,
        (session, number) ->
            session.executeWriteWithoutResult(
                transaction -> {
                  addVariable(transaction, workflows.get(number), number);
                  if (attempts.incrementAndGet() <= 2) {
                    await(bothHoldOne);
                  }
                  addVariable(transaction, workflows.get(1 - number), number);
                }));

    assertThat(attempts).hasValueGreaterThan(2);
    assertThat(server.value("MATCH (r:Record {var_v0: 1, var_v1: 1}) RETURN count(r)"))
        .isEqualTo(2L);
  }

  private static void addVariable(TransactionContext in, String workflow, int number) {
    Bolt.rows(in, "run", "ALTER RECORD r OF %s { v%d = 1 }".formatted(workflow, number), Map.of());
  }

  @Test
  void ofManyWhoCreateOneNameOneSucceeds() throws Exception {
    CyclicBarrier together = new CyclicBarrier(8);

    inParallel(
        8,
        (session, number) -> {
          await(together);
          try {
            Bolt.rows(
                session,
                "run",
                "CREATE WORKFLOW fresh; ADD Simple <:s" + number + "> TO fresh",
                Map.of());
            count("created");
          } catch (ClientException e) {
            assertThat(e).hasMessageStartingWith("[WQL-DUPLICATE_NAME]");
          }
        });

    assertThat(counts.get("created").sum()).isEqualTo(1);
    assertThat(server.query("DESCRIBE fresh")).hasSize(1);
  }

  @Test
  void logsThatArriveTogetherAllCount() throws Exception {
    CyclicBarrier together = new CyclicBarrier(4);

    inParallel(
        4,
        (session, number) -> {
          await(together);
          server.load(Samples.log(1, 2 + number).replace("\n0,", "\n" + number + ","));
        });

    assertThat(server.number("ESTIMATE time OF log")).isCloseTo(150, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anotherPluginsFailingListenerBlocksNoReader(boolean beforeTheCommit) {
    var failing =
        new TransactionEventListenerAdapter<Void>() {
          @Override
          public Void beforeCommit(
              TransactionData data, Transaction in, GraphDatabaseService database) {
            failIf(beforeTheCommit);
            return null;
          }

          @Override
          public void afterCommit(TransactionData data, Void state, GraphDatabaseService database) {
            failIf(true);
          }
        };
    server.databases().registerTransactionEventListener("neo4j", failing);
    try {
      server.run("SET time(A OF left) = 0");
    } catch (Neo4jException refused) {
      count("refused");
    } finally {
      server.databases().unregisterTransactionEventListener("neo4j", failing);
    }

    server.run("SET time(B OF left) = 1");
    assertThat(server.number("ESTIMATE time OF left")).isEqualTo(beforeTheCommit ? 401 : 1);
  }

  private static void failIf(boolean failing) {
    if (failing) {
      throw new IllegalStateException("A trigger failed.");
    }
  }

  private static void await(CyclicBarrier barrier) {
    try {
      barrier.await(1, TimeUnit.MINUTES);
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  private void inParallel(int sessions, BiConsumer<Session, Integer> work) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(sessions);
    try {
      List<Callable<Integer>> tasks = new ArrayList<>();
      for (int number : IntStream.range(0, sessions).toArray()) {
        tasks.add(
            () -> {
              try (Session session = server.session()) {
                work.accept(session, number);
                return number;
              }
            });
      }
      for (Future<Integer> task : threads.invokeAll(tasks)) {
        task.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }
}

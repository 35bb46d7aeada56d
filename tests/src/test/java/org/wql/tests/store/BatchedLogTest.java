package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/** Logs that take more than one transaction: files in batches, and rows from a driver. */
@ExtendWith(Harness.Shared.class)
class BatchedLogTest {
  private static final String IMPORT =
      "CALL wql.import.inline($log, {workflow: 'log', batchSize: 10})";
  private static final String LISTED =
      "MATCH (r:Wql:Record)-[:OF]->(:Wql:Workflow) RETURN count(r)";
  private static final String CLEAN_UP = "CALL wql.cleanup()";

  private final Harness server;

  BatchedLogTest(Harness server) {
    this.server = server;
  }

  private Map<String, Object> importInBatches(String log) {
    return server.cypher(IMPORT, Map.of("log", log)).get(0).get("counts").asMap();
  }

  @Test
  void batchesStoreWhatOneTransactionWould() {
    server.load(Samples.log(45, 3));
    String whole = server.export("log");
    long nodes = server.nodes();
    server.clear();
    assertThat(importInBatches(Samples.log(45, 3))).containsKey("batches");
    assertThat(server.export("log")).isEqualTo(whole);
    assertThat(server.nodes()).isEqualTo(nodes);
    long commit = server.lastCommit();
    assertThat(importInBatches(Samples.log(45, 3))).containsEntry("updated", 0L);
    assertThat(server.lastCommit()).isEqualTo(commit);
  }

  @Test
  void readersSeeNothingBeforeTheCommitAndARollbackLeavesNothing() {
    server.load(Samples.log(30, 2));
    long nodes = server.nodes();
    try (Session session = server.session();
        Transaction importing = session.beginTransaction()) {
      importing.run(IMPORT, Map.of("log", Samples.log(45, 3))).consume();
      assertThat(Bolt.number(importing, "MEASURE time OF log")).isEqualTo(120);
      assertThat(server.value(CLEAN_UP)).as("a running import keeps its batches").isEqualTo(0L);
      assertThat(server.number("MEASURE time OF log")).isEqualTo(60);
      assertThat(server.value(LISTED)).isEqualTo(30L);
      importing.rollback();
    }
    assertThat(server.value(CLEAN_UP)).isEqualTo(45L);
    assertThat(server.nodes()).isEqualTo(nodes);
    assertThat(server.number("ESTIMATE time OF log")).isEqualTo(60);
  }

  @Test
  void aWorkflowKeepsItsOtherRecordsAndWhatPeopleHaveAdded() {
    server.load(Samples.log(40, 2));
    server.cypher(
        """
        MATCH (w:Workflow), (a:Record {name: '0'}), (b:Record {name: '39'})
        CREATE (w)<-[:OWNS {since: 2020}]-(:Person)-[:TREATS]->(a)-[:BEFORE]->(b)
        SET w.note = 'mine', a:Urgent, a.note = 'first', b.note = 'last'
        """);
    assertThat(server.number("MEASURE time OF log")).isEqualTo(60);
    assertThat(importInBatches(Samples.log(30, 3))).containsEntry("replaced", 30L);
    assertThat(server.number("MEASURE time OF log")).isEqualTo(105);
    assertThat(server.number("ESTIMATE time OF log")).isCloseTo(105, within(1e-9));
    assertThat(server.value(CLEAN_UP)).isEqualTo(40L);
    assertThat(
            server.value(
                """
                MATCH (w:Workflow)<-[o:OWNS]-(:Person)-[:TREATS]->(a:Urgent)-[:BEFORE]->(b)-[:OF]->(w)
                RETURN [w.note, o.since, a.note, b.note]
                """))
        .isEqualTo(List.of("mine", 2020L, "first", "last"));
    assertThat(server.nodes()).isEqualTo(1 + 1 + 5 + 40);
  }

  @Test
  void aDrawnWorkflowTakesBatchesToo() {
    server.load(Samples.WARD);
    String drawn = server.export("ward");
    server.load(Samples.log(25, 2), Map.of("workflow", "ward", "batchSize", 10));
    assertThat(server.number("MEASURE cases OF ward")).isEqualTo(25);
    assertThat(server.cypher("CALL wql.export('ward')").get(0).get("rdf").asString())
        .isEqualTo(drawn);
  }

  @Test
  void aDeletionHidesAllRecordsAtOnceAndACleanupRemovesThem() {
    server.load(Samples.log(45, 3));
    server.cypher("CALL wql.run('DELETE WORKFLOW log', {}, {batchSize: 10})");
    assertThat(server.query("SHOW WORKFLOWS")).isEmpty();
    assertThat(server.value(LISTED)).isEqualTo(0L);
    server.load(Samples.log(2, 2));
    assertThat(server.value(CLEAN_UP)).isEqualTo(45L);
    assertThat(server.nodes()).isEqualTo(1 + 4 + 2);
  }

  @Test
  void aLogThatIsTooLargeForOneTransactionNamesTheRemediesAndFitsInBatches() {
    Config config = server.database().getDependencyResolver().resolveDependency(Config.class);
    config.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 6L << 20, "test");
    try {
      String log = Samples.log(4000, 2);
      assertThatThrownBy(() -> server.load(log))
          .hasMessageContainingAll("db.memory.transaction.max", "heap.max_size", "batchSize");
      server.load(log, Map.of("batchSize", 200));
      assertThat(server.value(LISTED)).isEqualTo(4000L);
    } finally {
      config.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 0L, "test");
    }
  }

  private Record send(int step, int cases) {
    return server
        .cypher(
            """
            UNWIND range(1, $cases) AS id
            WITH collect({case: id, activity: 'A' + $step, size: id % 3,
              timestamp: datetime('2025-01-01T10:00[Europe/Berlin]') + duration({minutes: $step})}) AS rows
            CALL wql.import.events(rows, {workflow: 'log'}) YIELD counts RETURN counts
            """,
            Map.of("step", step, "cases", cases))
        .get(0);
  }

  @Test
  void sessionsSendBatchesAtOnceAndTwice() {
    IntStream.range(0, 12)
        .mapToObj(
            batch ->
                CompletableFuture.runAsync(
                    () -> send(batch % 6, 250), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(server.query("MEASURE cases, time OF log"))
        .containsExactly(Map.of("cases", 250L, "time", 300.0));
    assertThat(server.number("ESTIMATE time OF log")).isCloseTo(300, within(1e-9));
    assertThat(server.number("MEASURE cases OF log USING RECORDS WHERE size = 0")).isEqualTo(83);
  }

  @Test
  void aBatchReadsOnlyItsOwnCasesAndTheWorkflowFollowsWhenItIsNeeded() {
    send(0, 250);
    String damage = "MATCH (r:Record {name: '250'}) SET r.facts = ";
    server.cypher(damage + "'unreadable'");
    assertThat(send(1, 50).get("counts").asMap()).containsEntry("continued", 50L);
    assertThatThrownBy(() -> server.number("ESTIMATE time OF log")).hasMessageContaining("damaged");
    server.cypher(damage + "null");
    assertThat(server.number("ESTIMATE time OF log")).isCloseTo(12, within(1e-9));
    assertThat(server.cypher("CALL wql.query('ESTIMATE path OF log') YIELD graph")).hasSize(2);
    assertThat(server.query("FIND workflow MATCH \"A0\" -> \"A1\"")).hasSize(1);
    send(2, 25);
    assertThat(server.query("FIND workflow MATCH \"A1\" -> \"A2\"")).hasSize(1);

    String states = "MATCH (s:Wql:Simple) RETURN count(s)";
    assertThat(server.value(states)).isEqualTo(1L);
    server.cypher("CALL wql.import.events([], {workflow: 'log', refresh: true})");
    assertThat(server.value(states)).isEqualTo(3L);
    send(3, 25);
    server.run("SET time(A3 OF log) = 100");
    assertThat(server.value(states)).isEqualTo(4L);
    assertThat(server.number("ESTIMATE time OF log")).isCloseTo(12 + 6 + 6 + 10, within(1e-9));
  }

  @Test
  void aStartIsCompletedByALaterBatchAlsoAfterItsRecordWasEdited() {
    String call =
        "CALL wql.import.events([{case: 'a', activity: 'Lab', lifecycle: $phase,"
            + " time: localdatetime($time)}], {workflow: 'log', timezone: 'Europe/Berlin'})";
    server.cypher(call, Map.of("phase", "start", "time", "2025-03-30T01:30"));
    server.run("ALTER RECORD a OF log { age = 70 }");
    server.cypher(call, Map.of("phase", "complete", "time", "2025-03-30T03:30"));
    assertThat(server.query("MEASURE time, compact(path) OF log"))
        .containsExactly(Map.of("time", 3600.0, "compact(path)", "• Lab ⊙"));
  }

  @Test
  void anImportThatStoresNoWorkflowSaysSo() {
    assertThat(server.load("<urn:a> <urn:b> <urn:c> .").get(0).get("warnings").toString())
        .contains("no workflow and no record");
  }
}

package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/** Each edit meets a cache that the constructor has filled. */
@ExtendWith(Harness.Shared.class)
class CypherEditTest {
  private static final String MATCH =
      """
      MATCH (r:Record)-[of:OF]->(w:Workflow)-[:CONTAINS]->(lab {name: 'Lab'})<-[t:TRANSITION]-(triage),
        (lab)-[last:TRANSITION]->(out)
      """;
  private static final String TIME = Samples.WARD_TIME + " USING RECORD p";

  private final Harness server;

  CypherEditTest(Harness server) {
    this.server = server;
    server.load(Samples.WARD);
    server.run("CREATE RECORD p OF ward { age = 40 }");
  }

  /** Planning an edit may create tokens, which empties the cache, so it is tried once before. */
  private void edit(String change) {
    try (Session session = server.session();
        Transaction rolledBack = session.beginTransaction()) {
      rolledBack.run(MATCH + change).consume();
      assertThat(server.number(TIME)).isEqualTo(160);
    }
    assertThat(server.number(TIME)).isEqualTo(160);
    server.cypher(MATCH + change);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SET lab.time = 800                         | 260
          SET lab.time = duration('PT20M')           | 360
          SET lab.time = 'uniform(0, 80)'            | 70
          SET lab.time = [40, 120]                   | 80
          REMOVE lab.time                            | 60
          SET t.probability = 0.5                    | 260
          SET t.guard = 'age > 50'                   | 60
          REMOVE t.probability                       | 260
          DELETE t                                   | 60
          DETACH DELETE lab                          | 60
          SET r.var_age = 4                          | 60
          CREATE (triage)-[:TRANSITION {probability: 0.5}]->(lab)  | 360
          DELETE last CREATE (w)-[:CONTAINS]->(s:Wql:State {time: 40}), (lab)-[:TRANSITION]->(s)-[:TRANSITION]->(out) | 170
          """)
  void anEditShowsInTheNextEstimateAndARolledBackOneDoesNot(String change, double time) {
    edit(change);

    assertThat(server.number(TIME)).isCloseTo(time, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SET w.name = 'clinic'              | There is no workflow "ward"
          DETACH DELETE w                    | There is no workflow "ward"
          REMOVE w:Wql                       | There is no workflow "ward"
          SET r.name = 'q'                   | has no record "p"
          DELETE of                          | has no record "p"
          SET r.facts = 'x'                  | The stored record "p" is damaged
          SET lab.time = '2d'                | ward#lab>. Its time cannot be used
          SET lab.time = -1                  | ward#lab>. A time may not be negative
          SET t.probability = 25             | ward#toLab> from "Triage". A probability must lie between 0 and 1
          SET lab:Branch                     | ward#lab>. It has both the labels
          REMOVE lab:Wql                     | ward#toLab> from "Triage". It must lead to a node
          CREATE (lab)-[:CONTAINS]->(lab)    | ward#lab>. More than one CONTAINS
          """)
  void anEditThatBreaksSomethingIsNamed(String change, String message) {
    edit(change);

    assertThatThrownBy(() -> server.number(TIME)).hasMessageContaining(message);
  }

  @Test
  void aBrokenWorkflowCanBeImportedAgainOrDeleted() {
    edit("SET lab.time = 'long'");
    server.load(Samples.WARD);
    edit("SET lab.time = 'long'");

    server.run("DELETE WORKFLOW ward");

    assertThat(server.nodes()).isZero();
  }

  @Test
  void aTransactionSeesItsOwnEditAndLeavesItInNoCache() {
    try (Session session = server.session();
        Transaction transaction = session.beginTransaction()) {
      assertThat(Bolt.number(transaction, TIME)).isEqualTo(160);
      transaction.run(MATCH + "SET lab.time = 800").consume();
      assertThat(Bolt.number(transaction, TIME)).isEqualTo(260);
      assertThat(server.number(TIME)).isEqualTo(160);
    }

    assertThat(server.number(TIME)).isEqualTo(160);
  }

  @Test
  void aTransactionMayMixCallsAndEdits() {
    try (Session session = server.session();
        Transaction transaction = session.beginTransaction()) {
      Bolt.rows(transaction, "run", "SET time(Triage) = 0", Map.of());
      assertThat(Bolt.number(transaction, TIME)).isEqualTo(100);
      transaction.run(MATCH + "SET lab.time = 800").consume();
      assertThat(Bolt.number(transaction, TIME)).isEqualTo(200);
    }
    try (Session session = server.session();
        Transaction next = session.beginTransaction()) {
      Bolt.rows(next, "run", "CREATE RECORD q OF ward { age = 1 }", Map.of());
      assertThat(Bolt.number(next, TIME)).isEqualTo(160);
    }
  }

  @Test
  void anEditInsideARegionIsSeen() throws IOException {
    server.load(Samples.example("chest-pain.ttl"));
    String cost = "ESTIMATE cost OF \"chest pain\" FROM Troponin TO Troponin";
    double before = server.number(cost);

    server.cypher("MATCH (s:State {name: 'Troponin'}) SET s.cost_cost = s.cost_cost + 1");

    assertThat(server.number(cost)).isCloseTo(before + 1, within(1e-9));
  }
}

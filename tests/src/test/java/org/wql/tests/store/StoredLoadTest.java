package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Resources, needs and arrivals in the graph, as Cypher reads and edits them. */
@ExtendWith(Harness.Shared.class)
class StoredLoadTest {
  private final Harness server;

  StoredLoadTest(Harness server) {
    this.server = server;
    server.run(
        """
        CREATE WORKFLOW desk
        ADD Initial "in", Final "out", Simple "A", edge("in", A), edge(A, "out") TO desk
        ALTER WORKFLOW desk {
          RESOURCE Senior = 1  RESOURCE Senior COSTS 60 PER h  RESOURCE Senior OVERTIME
          RESOURCE Junior = 3 DURING "Mon-Fri 07:00-15:00" + 1 DURING "22:00-07:00"  RESOURCE Room = 9
          A NEEDS Senior AND 2 Room OR Junior  time(A) = 10 min  time(A BY Junior) = exponential(20 min)
          cost(A) *= 2  TIMEZONE "Europe/Berlin"
          ARRIVALS = 3 PER h DURING "07:00-22:00" + 1 PER h
          ARRIVALS urgent = EVERY lognormal(2 h, 1 h) DURING "Mon-Fri" PRIORITY 1 {
            triage = "red"  time(A) *= 2  A NEEDS Senior  time(A BY Senior) = 5 min } }
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SET senior.caption = 'Dr'                  | 1050 | 5
          SET senior.units = 3                       | 900  | 10
          SET senior.payPerHour = 30                 | 1050 | 2.5
          SET claim.time = duration('PT1H')          | 1800 | 30
          DETACH DELETE junior                       | 600  | 20
          REMOVE a.payFactor                         | 1050 | 2.5
          """)
  void anEditWithCypherShowsInTheNextEstimate(String change, double time, double cost) {
    assertThat(server.number("ESTIMATE time OF desk")).isCloseTo(1050, within(1e-9));

    server.cypher(
        """
        MATCH (w:Workflow {name: 'desk'})-[:HAS]->(senior:Resource {name: 'Senior'})<-[claim:NEEDS]-(a),
          (w)-[:HAS]->(junior:Resource {name: 'Junior'})
        """
            + change);

    assertThat(server.number("ESTIMATE time OF desk")).isCloseTo(time, within(1e-9));
    assertThat(server.number("ESTIMATE cost OF desk")).isCloseTo(cost, within(1e-9));
  }

  @Test
  void everyFactSurvivesTheGraphAndRdf() {
    String exported = server.export("desk");
    server.run("DELETE WORKFLOW desk");
    server.load(exported);
    // An edit with Cypher makes WQL read the graph anew.
    server.cypher("MATCH (r:Resource) SET r.caption = r.name");

    assertThat(server.export("desk"))
        .isEqualTo(exported)
        .contains(
            "Mon-Fri 07:00-15:00",
            "Europe/Berlin",
            "wql:overtime",
            "wql:payFactor",
            "wql:timeWith",
            "wql:NeedFact",
            "\"red\"",
            "wql:LogNormal",
            "wql:priority");
  }

  @Test
  void rdfMayBeWrittenInShort() {
    String shop =
        """
        @prefix : <urn:shop#> . @prefix wql: <urn:wql:ontology#> .
        @prefix w: <http://www6.cs.fau.de/prohta/workflow#> .
        @prefix fsm: <http://www6.cs.fau.de/prohta/fsm#> .
        @prefix fd: <http://www6.cs.fau.de/prohta/fsmdata#> .
        :shop a w:Workflow ; w:init :in ; w:final :out ; w:hasStateMachineElement :sell ;
          wql:hasResource :Clerk ; wql:arrivals [ wql:perHour 2 ] .
        :Clerk a wql:Resource ; wql:units 2 ; wql:payPerHour 30 .
        :sell a fsm:Simple ; fd:time 600 ; wql:needs :Clerk .
        [] fsm:Source :in ; fsm:Target :sell . [] fsm:Source :sell ; fsm:Target :out .
        """;
    server.load(shop);

    assertThat(server.number("ESTIMATE cost OF shop")).isEqualTo(5);
    assertThatThrownBy(() -> server.load(shop.replace("wql:needs :Clerk", "wql:needs 'Cleric'")))
        .hasMessageContainingAll("<urn:shop#sell>", "\"Cleric\"");
  }

  @Test
  void aSimulatedLogHasCypherDatetimes() {
    var events =
        server.cypher(
            """
            CALL wql.query('SIMULATE 5 CASES OF desk STARTING $start', {start: datetime('2025-03-03T07:00+01:00')})
            YIELD row RETURN row.start.hour AS hour, duration.inSeconds(row.start, row.end).seconds AS seconds
            """);

    assertThat(events).hasSize(5);
    assertThat(events.get(0).get("hour").asInt()).isEqualTo(7);
    assertThat(events.get(0).get("seconds").asInt()).isEqualTo(300);
  }

  @Test
  void aDiagramOfTheFirstReleaseSaysThatItNeedsImportingAgain() {
    server.load(
        """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="p" name="old">
          <startEvent id="s"/><task id="t"/><sequenceFlow id="f" sourceRef="s" targetRef="t"/>
        </process></definitions>
        """,
        Map.of("fileName", "old.bpmn"));
    assertThatThrownBy(() -> server.run("ESTIMATE time OF old UNDER LOAD"))
        .hasMessageContaining("no arrivals")
        .hasMessageNotContaining("import it again");

    server.cypher("MATCH ()-[flow:TRANSITION]->() REMOVE flow.attr_order");

    assertThatThrownBy(() -> server.run("ESTIMATE time OF old UNDER LOAD"))
        .hasMessageContainingAll("no arrivals", "import it again");
  }

  @Test
  void aWrongEditIsNamed() {
    server.cypher("MATCH (r:Resource {name: 'Room'}) SET r.during = 'Someday'");

    assertThatThrownBy(() -> server.run("SHOW RESOURCES OF desk"))
        .hasMessageContainingAll("the resource \"Room\"", "\"Someday\" is no day");
  }

  @Test
  void deletionsLeaveNoNodeBehind() {
    server.run("DELETE RESOURCE Room OF desk DELETE ARRIVALS urgent OF desk");
    assertThat(server.cypher("MATCH (:Workflow)-[:HAS]->(n) RETURN n")).hasSize(3);

    server.run("DELETE WORKFLOW desk");
    assertThat(server.cypher("MATCH (n:Resource|Arrivals) RETURN n")).isEmpty();
  }
}

package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.driver.types.Node;
import org.neo4j.driver.types.Path;

@ExtendWith(Harness.Shared.class)
class ProceduresTest {
  private final Harness server;

  ProceduresTest(Harness server) {
    this.server = server;
    server.load(Samples.WARD);
  }

  @Test
  void theDriverReadsRowsPathsAndInfo() {
    List<Record> records =
        server.cypher("CALL wql.run('ESTIMATE probability, time, compact(path) AS way OF ward')");

    assertThat(records)
        .extracting(record -> record.get("row").asMap())
        .containsExactly(
            Map.of("probability", 0.75, "time", 60.0, "way", "• Triage ⊙"),
            Map.of("probability", 0.25, "time", 460.0, "way", "• Triage Lab ⊙"));
    Path path = records.get(1).get("graph").get(0).asPath();
    assertThat(path.nodes())
        .extracting(node -> node.get("caption").asString())
        .containsExactly("•", "Triage", "Lab", "⊙");
    assertThat(path.relationships()).allMatch(relationship -> relationship.hasType("TRANSITION"));
    assertThat(records.get(1).get("info").asMap())
        .containsEntry("columns", List.of("probability", "time", "way"))
        .containsEntry("units", Map.of("probability", "probability", "time", "time"))
        .containsEntry("coverage", 1.0)
        .containsKeys("method", "warnings");
  }

  @Test
  void aPathThroughRegionsIsOneConnectedDrawing() throws IOException {
    server.load(Samples.example("chest-pain.ttl"));

    for (Record record :
        server.cypher("CALL wql.query('ESTIMATE path OF \"chest pain\" LIMIT 40')")) {
      List<Set<Node>> pieces =
          new ArrayList<>(record.get("graph").asList(path -> nodes(path.asPath())));
      Set<Node> joined = pieces.remove(0);
      for (int round = pieces.size(); round > 0; round--) {
        pieces.stream()
            .filter(piece -> !Collections.disjoint(piece, joined))
            .forEach(joined::addAll);
      }
      assertThat(pieces).isNotEmpty().allMatch(joined::containsAll);
      assertThat(joined).anyMatch(node -> node.hasLabel("Region"));
      assertThat(joined)
          .extracting(node -> node.get("caption").asString())
          .contains("Triage", "Troponin");
    }
  }

  private static Set<Node> nodes(Path path) {
    Set<Node> nodes = new HashSet<>();
    path.nodes().forEach(nodes::add);
    return nodes;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{graph: false}||0",
        "{}|OPTIONS {graph = false}|0",
        "{graph: false}|OPTIONS {graph = true}|1"
      })
  void theGraphCanBeTurnedOff(String config, String clause, long paths) {
    String statement = "ESTIMATE path OF ward LIMIT 1 " + Objects.toString(clause, "");

    assertThat(
            server.value(
                "CALL wql.query('%s', {}, %s) YIELD graph RETURN size(graph)"
                    .formatted(statement, config)))
        .isEqualTo(paths);
  }

  @Test
  void anErrorKeepsItsCodePlaceAndCaret() {
    assertThatThrownBy(() -> server.run("ESTIMATE time\nOF ward TO \"Lap 100%s\""))
        .isInstanceOf(ClientException.class)
        .hasMessageStartingWith("[WQL-UNKNOWN_NAME] Line 2, column 12: ")
        .hasMessageEndingWith("\nOF ward TO \"Lap 100%s\"\n           ^");
    assertThatThrownBy(() -> server.query("ESTIMATE time OF ward; ESTIMATE time OF wart"))
        .hasMessageStartingWith("[WQL-UNKNOWN_NAME] Line 1, column 41: ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          wql.query('ESTIMATE OF')                           | [WQL-SYNTAX] Line 1
          wql.query(null)                                    | [WQL-PARAMETER]
          wql.query('SHOW WORKFLOWS', {}, {sumary: true})    | [WQL-OPTION] There is no option "sumary". Did you mean "summary"?
          wql.query('SHOW WORKFLOWS', {}, {summary: 'yes'})  | [WQL-OPTION]
          wql.import.inline('a', {filname: 'a'})             | [WQL-OPTION] There is no option "filname". Did you mean "fileName"?
          wql.import.inline(17)                              | [WQL-IMPORT]
          wql.import.adopt({x: 1})                           | [WQL-OPTION]
          wql.export('wart')                                 | [WQL-UNKNOWN_NAME]
          """)
  void badArgumentsGetACode(String call, String message) {
    assertThatThrownBy(() -> server.cypher("CALL " + call)).hasMessageStartingWith(message);
  }

  @Test
  void queryRefusesAScriptThatWrites() {
    assertThatThrownBy(() -> server.query("SHOW WORKFLOWS; DELETE WORKFLOW ward"))
        .hasMessageStartingWith("[WQL-READ_ONLY]");
    assertThat(server.number(Samples.WARD_TIME)).isEqualTo(160);
  }

  @Test
  void aScriptSeesItsOwnWritesAndFailsAsAWhole() {
    String script = "SET time(Triage) = 10; CREATE RECORD p OF ward { age = 3 }; ";
    assertThatThrownBy(() -> server.run(script + "DELETE NODE Nowhere OF ward"))
        .hasMessageContaining("Nowhere");
    assertThat(server.number(Samples.WARD_TIME)).isEqualTo(160);

    assertThat(server.run(script + Samples.WARD_TIME + " USING RECORD p"))
        .endsWith(Map.of("time", 10.0));
  }

  @Test
  void aSummaryEndsEachStatementAndCarriesTheContext() {
    List<Record> records =
        server.cypher(
            "CALL wql.query($script, {}, {summary: true, context: 'http://example.org/ward#'})",
            Map.of(
                "script",
                "SHOW RECORDS OF <:ward>; ESTIMATE time OF <:ward>; CONTEXT <urn:next#>"));

    assertThat(records)
        .extracting(record -> record.get("row").isNull())
        .containsExactly(true, false, true);
    assertThat(records)
        .extracting(record -> record.get("info").get("statement").asInt())
        .containsExactly(1, 2, 2);
    assertThat(records.get(0).get("info").get("columns").asList()).isNotEmpty();
    assertThat(records.get(2).get("info").get("context").asString()).isEqualTo("urn:next#");
  }

  @Test
  void cyphersLimitStopsAQueryEarly() {
    String neverReached = Samples.WARD_TIME + "; ESTIMATE time OF missing";

    assertThat(
            server.value(
                "CALL wql.query('" + neverReached + "') YIELD row RETURN row.time LIMIT 1"))
        .isEqualTo(160.0);
  }

  @Test
  void aWriteWithoutSetupNamesIt() {
    assertThat(server.cypher("CALL wql.setup()")).isEmpty();
    server.cypher("DROP INDEX wql_name");
    try {
      assertThatThrownBy(() -> server.run("DELETE WORKFLOW ward"))
          .hasMessageStartingWith("[WQL-SETUP]")
          .hasMessageContaining("wql.setup()");
      assertThat(server.number(Samples.WARD_TIME)).isEqualTo(160);
    } finally {
      assertThat(server.value("CALL wql.setup()")).isEqualTo("wql_name");
    }
  }

  @Test
  void aNewerFormatIsRefusedUntouched() {
    server.cypher("MATCH (w:Workflow) SET w.format = w.format + 1");
    long before = server.lastCommit();

    for (String call :
        List.of(
            "setup()",
            "query('SHOW WORKFLOWS')",
            "run('CREATE WORKFLOW x')",
            "export('ward')",
            "import.inline($rdf)")) {
      assertThatThrownBy(() -> server.cypher("CALL wql." + call, Map.of("rdf", Samples.WARD)))
          .hasMessageStartingWith("[WQL-FORMAT_VERSION]");
    }
    assertThat(server.lastCommit()).isEqualTo(before);
  }

  @Test
  void otherPeoplesNodesAreNeitherReadNorChanged() {
    server.cypher(
        """
        MATCH (w:Workflow)
        CREATE (:Workflow {name: 'ward', uri: w.uri, format: 9}), (:Record {name: 'p'})-[:OF]->(w),
          (w)-[:CONTAINS]->(:State {name: 'Lab'})
        """);

    assertThat(server.query("SHOW RECORDS OF ward")).isEmpty();
    server.run("CREATE RECORD p OF ward { age = 3 }; SET time(Lab) = 1; DELETE WORKFLOW ward");

    assertThat(server.value("MATCH (n) WITH n ORDER BY n.name RETURN collect(size(keys(n)))"))
        .isEqualTo(List.of(1L, 1L, 3L));
  }

  @Test
  void aNameThatNoIndexCouldHoldIsRefused() {
    assertThatThrownBy(
            () -> server.run("CREATE RECORD $n OF ward { a = 1 }", Map.of("n", "ä".repeat(5000))))
        .hasMessageStartingWith("[WQL-LIMIT]");
  }
}

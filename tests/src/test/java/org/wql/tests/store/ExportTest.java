package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Harness.Shared.class)
class ExportTest {
  private static final String GRAPH =
      """
      MATCH (n:Wql) WHERE NOT n:RdfResource
      RETURN properties(n) AS node, COLLECT { UNWIND labels(n) AS l RETURN l ORDER BY l } AS labels,
        COLLECT { MATCH (n)-[r:CONTAINS|TRANSITION|OF]->(m)
                  RETURN [type(r), properties(r), m.uri] ORDER BY m.uri, r.uri } AS links
      ORDER BY n.uri, n.name
      """;

  private final Harness server;

  ExportTest(Harness server) {
    this.server = server;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "examples/chest-pain.ttl",
        "examples/bpmn/day-surgery.bpmn",
        "examples/logs/day-surgery.csv",
        "tests/src/test/resources/org/wql/tests/store/everything.ttl"
      })
  void importingAnExportGivesTheSameGraphAndAnswers(String file) throws IOException {
    Map<String, Object> config =
        file.endsWith(".bpmn")
            ? Map.of("parameters", Samples.example("bpmn/day-surgery.json"))
            : Map.of();
    String name =
        server.load(Files.readString(Samples.ROOT.resolve(file)), config).get(0).get(0).asString();

    assertRoundTrip(name, "ESTIMATE time, costs OF $w; SHOW RECORDS OF $w", Map.of("w", name));
  }

  @Test
  void aLogWithAnOpenCaseComesBackWithTheSameAnswers() {
    Map<String, Object> config =
        Map.of("workflow", "w", "dateFormat", "minutes", "endsWith", "X,Y");
    String header = "case,activity,start,end,cost:total,age\n";
    server.load(
        header
            + """
      1,A,0,0,1,80
      1,M,5,5,2,80
      1,X,15,15,3,80
      2,B,0,0,4,30
      2,M,5,5,5,30
      2,X,105,105,6,30
      3,B,0,0,7,35
      3,M,5,5,8,35
      3,Y,6,6,9,35
      """,
        config);
    server.load(header + "4,B,0,3,3,60\n4,M,4,6,2,60\n", config);
    String questions =
        """
      ESTIMATE time, cost, percentile(time, 80) OF w;
      ESTIMATE time OF w FROM A TO X;
      ESTIMATE record, time OF w RESUME ALL RECORDS;
      MEASURE age, cases, time, cost OF w GROUP BY age;
      ALTER RECORD 4 { DONE Y IN 1 min }; MEASURE cases OF w""";
    String exported = server.export("w");
    List<Map<String, Object>> before = server.run(questions);
    server.clear();
    server.load(exported);
    assertThat(server.run(questions)).isEqualTo(before);
  }

  @Test
  void foreignTriplesComeOutAsTheyWentIn() throws IOException {
    server.load(Samples.resource("everything.ttl"));

    assertThat(server.export("everything"))
        .contains(
            ":fee \"1.50\"^^xsd:decimal",
            "rdfs:comment \"Röntgen\"@de",
            "rdfs:comment \"X-ray\"@en",
            ":mixed \"1\"^^xsd:integer",
            ":mixed \"one\"",
            ":mail \"desk@en\"",
            ":doneBy :Nurse",
            ":since \"2020-01-01\"^^xsd:date",
            ":floor \"3\"^^xsd:integer");
  }

  @Test
  void recordsAreLeftOutUnlessAskedFor() {
    server.load(Samples.WARD);
    server.run("CREATE RECORD Meier OF ward { age = 80 }");

    assertThat((String) server.value("CALL wql.export('<http://example.org/ward#ward>')"))
        .contains("Triage")
        .doesNotContain("Meier");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "say \"ah\" and 'oh' \\",
        "a`}) DETACH DELETE n //`",
        "$cost {0} 100%s \\u0041",
        "two\nlines\r\t\"\"\" .",
        "🩺 مرحبا",
        "name"
      })
  void anOddNameIsStoredQueriedAndExportedUnchanged(String name) {
    Map<String, Object> named = Map.of("n", name);
    server.run(
        """
        CREATE WORKFLOW <urn:odd#w> NAMED $n
        ADD Initial <urn:odd#in>, Simple <urn:odd#s>($n), Final <urn:odd#out>,
          edge(<urn:odd#in>, $n), edge($n, <urn:odd#out>) TO $n
        SET time($n) = 5, $n($n) = 7
        CREATE RECORD $n OF $n { $n = $n, time($n) = 9 }
        """,
        named);

    assertThat(
            server.query("ESTIMATE node, time, costs OF $n FROM $n TO $n USING RECORD $n", named))
        .containsExactly(Map.of("node", name, "time", 9.0, "costs", Map.of(name, 7.0)));
    assertThat(
            server
                .cypher("MATCH (r:Record {name: $n}) RETURN r['var_' + $n]", named)
                .get(0)
                .get(0)
                .asString())
        .isEqualTo(name);
    assertRoundTrip(name, "DESCRIBE $n; RETRIEVE RECORD $n", named);
  }

  private void assertRoundTrip(String workflow, String script, Map<String, Object> parameters) {
    Object answers = server.query(script, parameters);
    Object graph = server.cypher(GRAPH);
    String rdf = server.export(workflow);
    server.clear();

    assertThat(server.load(rdf).get(0).get("warnings").asList()).isEmpty();

    assertThat(server.cypher(GRAPH)).isEqualTo(graph);
    assertThat(server.query(script, parameters)).isEqualTo(answers);
  }
}

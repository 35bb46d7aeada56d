package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A discovered workflow is an ordinary one in the graph. */
@ExtendWith(Harness.Shared.class)
class StoredDiscoveryTest {
  private final Harness server;

  StoredDiscoveryTest(Harness server) {
    this.server = server;
  }

  private String warnings(String statement) {
    return server
        .cypher(
            "CALL wql.run($statement) YIELD info RETURN info.warnings AS warnings",
            Map.of("statement", statement))
        .get(0)
        .get("warnings")
        .toString();
  }

  @Test
  void keepsItsClassesAndResourcesThroughTheGraphAndRdf() {
    StringBuilder csv = new StringBuilder("case,activity,resource,start,end\n");
    for (int c = 0; c < 200; c++) {
      int wait = c % 5 == 0 ? 100 : 10;
      for (int step = 0; step < 5; step++) {
        int start = 1000 * (c + 1) + wait * step;
        csv.append("%d,s%d,Clerk-%d,%d,%d%n".formatted(c, step % 4, c % 2, start, start + 5));
      }
    }
    server.load(csv.toString(), Map.of("fileName", "log.csv", "dateFormat", "minutes"));
    server.run("DISCOVER twin FROM log");
    assertThat(warnings("DISCOVER twin FROM log")).doesNotContain("undid");
    List<Map<String, Object>> resources = server.query("SHOW RESOURCES OF twin");

    String rdf = server.export("twin");
    server.run("DELETE WORKFLOW twin");
    server.load(rdf);

    assertThat(server.number("ESTIMATE percentile(time, 90) OF twin")).isEqualTo(405 * 60);
    assertThat(server.query("SHOW RESOURCES OF twin")).isNotEmpty().isEqualTo(resources);
    assertThat(server.query("FIND @a IN twin MATCH s3 -> @a")).hasSize(1);
    assertThat(warnings("DISCOVER twin FROM log")).doesNotContain("undid");
    server.cypher(
        "MATCH (:Workflow {name: 'twin'})-[*1..2]->(s:State {name: 's1'}) SET s.time = 1");
    assertThat(warnings("DISCOVER twin FROM log")).contains("undid the changes");
  }

  @Test
  void aKeptDiagramLivesApartFromItsSource() throws IOException {
    server.load(
        Samples.example("bpmn/day-surgery.bpmn"),
        Map.of("fileName", "unit.bpmn", "workflow", "unit"));
    List<String> columns = List.of("case", "activity", "start", "end");
    StringBuilder csv = new StringBuilder(String.join(",", columns));
    for (Map<String, Object> row :
        server.query(
            "SIMULATE 400 CASES OF unit WHERE { ARRIVALS = 1 PER d  time(Operate) = 2 h }")) {
      csv.append(
          columns.stream()
              .map(column -> String.valueOf(row.get(column)))
              .collect(Collectors.joining(",", "\n", "")));
    }
    server.load(csv.toString(), Map.of("fileName", "log.csv", "workflow", "unit"));
    double drawn = server.number("ESTIMATE time OF unit");
    double measured = server.number("MEASURE time OF unit");

    server.run("DISCOVER twin FROM unit OPTIONS { structure = keep }");

    assertThat(server.number("ESTIMATE time OF unit")).isEqualTo(drawn);
    server.run("DELETE WORKFLOW unit");
    assertThat(server.number("ESTIMATE time OF twin")).isCloseTo(measured, withinPercentage(5));
  }
}

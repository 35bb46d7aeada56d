package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.ClientException;

@ExtendWith(Harness.Shared.class)
class FindOverBoltTest {
  private final Harness neo4j;

  FindOverBoltTest(Harness neo4j) throws IOException {
    this.neo4j = neo4j;
    neo4j.load(example("staff.ttl"));
  }

  private static String example(String name) throws IOException {
    return Files.readString(Samples.ROOT.resolve("examples/find/" + name));
  }

  @Test
  void aMatchComesAsPathsOverTheStoredStates() {
    assertThat(
            neo4j.value(
                """
        CALL wql.query('FIND workflow MATCH PATH @p = "Prescribe" // "Verify"') YIELD graph
        RETURN [path IN graph | [state IN nodes(path) | state.name]]"""))
        .isEqualTo(List.of(List.of("Prescribe", "Pick", "Verify")));
  }

  @Test
  void theIndexFollowsAnEditWithCypher() {
    String query = "FIND workflow MATCH \"Fetch*\"";
    assertThat(neo4j.query(query)).isEmpty();

    neo4j.cypher("MATCH (s:Wql:State {name: 'Pick'}) SET s.name = 'Fetch it'");
    assertThat(neo4j.query(query)).containsExactly(Map.of("workflow", "dispensing"));
  }

  @Test
  void aDrawnQueryIsTranslatedAndRun() throws IOException {
    String drawing =
        example("unreviewed.bpmn")
            .replace("Operate", "Verify")
            .replace("Anaesthetic review", "Pick");
    assertThat(
            neo4j.cypher(
                """
        CALL wql.translate($drawing) YIELD statement
        CALL wql.query(statement) YIELD row RETURN row['@X']""",
                Map.of("drawing", drawing)))
        .extracting(record -> record.get(0).asString())
        .containsExactly("Pick");
  }

  @Test
  void endlessPathsStreamAndEndWithTheirTransaction() {
    String states =
        IntStream.range(0, 30)
            .mapToObj(i -> "<:s%d>(\"S\")".formatted(i))
            .collect(Collectors.joining(", "));
    neo4j.run("CREATE WORKFLOW dense ADD Simple " + states + ", edge(S, S) TO dense");
    String paths = "FIND @p IN dense MATCH PATH @p = <:s0> // <:s1>";

    assertThat(
            neo4j.cypher(
                "CALL wql.query($paths) YIELD row RETURN row LIMIT 50", Map.of("paths", paths)))
        .hasSize(50);
    try (Session session = neo4j.session()) {
      TransactionConfig brief =
          TransactionConfig.builder().withTimeout(Duration.ofMillis(200)).build();
      assertThatThrownBy(
              () ->
                  session
                      .run("CALL wql.query($paths)", Map.of("paths", paths + " LENGTH 31"), brief)
                      .consume())
          .isInstanceOfSatisfying(
              ClientException.class, e -> assertThat(e.code()).contains("TransactionTimedOut"));
    }
  }
}

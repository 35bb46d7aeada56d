package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Harness.Shared.class)
class AdoptTest {
  private static final String THEIRS =
      """
      MATCH (n) WHERE NOT n:Wql WITH n ORDER BY elementId(n)
      RETURN collect([labels(n), properties(n), COUNT { (n)--() }])
      """;

  private final Harness server;

  AdoptTest(Harness server) {
    this.server = server;
  }

  @BeforeEach
  void constrain() {
    server.cypher(
        "CREATE CONSTRAINT n10s_unique_uri IF NOT EXISTS FOR (r:Resource) REQUIRE r.uri IS UNIQUE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{handleVocabUris: 'KEEP', handleMultival: 'ARRAY', keepLangTag: true, keepCustomDataTypes: true}",
        "{handleVocabUris: 'IGNORE', applyNeo4jNaming: true}",
        "{handleVocabUris: 'MAP', handleRDFTypes: 'NODES'}",
        "{handleRDFTypes: 'LABELS_AND_NODES', keepCustomDataTypes: true}"
      })
  void takesOverWhatN10sLoadedAndLeavesItAlone(String graphConfig) {
    String rdf =
        Samples.WARD
            .replace("fd:time 400", "fd:time 'PT400S'^^xsd:duration")
            .replace("\"Lab\"", "'Lab'@en");
    server.cypher("CALL n10s.graphconfig.init(" + graphConfig + ")");
    server.cypher(
        "CALL n10s.rdf.import.inline($rdf, 'Turtle')", Map.of("rdf", rdf + ":aspirin :dose 5 ."));
    Object theirs = server.value(THEIRS);

    assertThat(server.value("CALL wql.import.adopt()")).isEqualTo("ward");

    assertThat(server.query("ESTIMATE time, cost OF ward"))
        .containsExactly(Map.of("time", 160.0, "cost", 20.0));
    assertThat(server.number("ESTIMATE time OF ward FROM Lab")).isEqualTo(400);
    assertThat(server.export("ward")).doesNotContain("aspirin");
    assertThat(server.value(THEIRS)).isEqualTo(theirs);
    long before = server.lastCommit();
    server.cypher("CALL wql.import.adopt()");
    assertThat(server.lastCommit()).isEqualTo(before);
  }

  @Test
  void nothingToAdoptIsAnError() {
    assertThatThrownBy(() -> server.cypher("CALL wql.import.adopt()"))
        .hasMessageStartingWith("[WQL-IMPORT] Neosemantics has loaded nothing");
  }
}

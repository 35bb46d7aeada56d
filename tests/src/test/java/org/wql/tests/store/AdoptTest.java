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

  private static final String OWN_TERMS =
      """
      @prefix w: <http://www6.cs.fau.de/prohta/workflow#> . @prefix fsm: <http://www6.cs.fau.de/prohta/fsm#> .
      @prefix fd: <http://www6.cs.fau.de/prohta/fsmdata#> . @prefix : <urn:own#> .
      @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
      :Fork rdfs:subClassOf :Fan . :Fan rdfs:subClassOf fsm:Split . :Sync rdfs:subClassOf fsm:Join .
      :w a w:Workflow ; w:name "own" ; w:init :in ; w:final :out ; w:hasStateMachineElement :a, :b, :f, :j .
      :f a :Fork . :j a :Sync . :a a fsm:Simple ; fd:time 60 . :b a fsm:Simple ; fd:time 300 .
      [] fsm:Source :in ; fsm:Target :f . [] fsm:Source :j ; fsm:Target :out .
      [] fsm:Source :f ; fsm:Target :a . [] fsm:Source :a ; fsm:Target :j .
      [] fsm:Source :f ; fsm:Target :b . [] fsm:Source :b ; fsm:Target :j .
      """;

  /** Returns the warnings. */
  private String adopt(String graphConfig, String rdf) {
    server.cypher("CALL n10s.graphconfig.init(" + graphConfig + ")");
    server.cypher("CALL n10s.rdf.import.inline($rdf, 'Turtle')", Map.of("rdf", rdf));
    return server.value("CALL wql.import.adopt() YIELD warnings").toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{handleVocabUris: 'IGNORE'}",
        "{handleVocabUris: 'MAP', applyNeo4jNaming: true}"
      })
  void keepsSubclassesAndSaysThatValuesMayBeLost(String graphConfig) {
    assertThat(adopt(graphConfig, OWN_TERMS)).contains("kept only the last");
    assertThat(server.number("ESTIMATE time OF own")).isEqualTo(300);
  }

  @Test
  void severalValuesInAnArrayMeanWhatTheyDoInAFile() {
    String rdf = OWN_TERMS.replace("fd:time 300", "fd:time 300, 900");
    assertThatThrownBy(() -> server.load(rdf)).hasMessageContaining("fd:time");
    assertThatThrownBy(() -> adopt("{handleMultival: 'ARRAY'}", rdf))
        .hasMessageContaining("fd:time");
  }

  @Test
  void warnsOfANameThatSeveralNamespacesHave() {
    String rdf =
        OWN_TERMS
            + ":Task rdfs:subClassOf fsm:Simple . <urn:other#Task> rdfs:subClassOf fsm:Branch . :a a :Task .";
    assertThat(adopt("{handleVocabUris: 'IGNORE', handleMultival: 'ARRAY'}", rdf))
        .contains("urn:other#Task, urn:own#Task")
        .doesNotContain("only the last");
  }

  @Test
  void nothingToAdoptIsAnError() {
    assertThatThrownBy(() -> server.cypher("CALL wql.import.adopt()"))
        .hasMessageStartingWith("[WQL-IMPORT] Neosemantics has loaded nothing");
  }
}

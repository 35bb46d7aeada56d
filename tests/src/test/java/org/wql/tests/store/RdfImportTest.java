package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

@ExtendWith(Harness.Shared.class)
class RdfImportTest {
  private final Harness server;

  RdfImportTest(Harness server) {
    this.server = server;
  }

  @ParameterizedTest
  @CsvSource({"ttl,turtle", "nt,n-triples", "trig,trig", "rdf,rdf/xml", "jsonld,json-ld"})
  void everyFormatGivesTheSameWorkflow(String extension, String format) throws IOException {
    Record report = server.load(Samples.resource("visit." + extension)).get(0);

    assertThat(report.asMap())
        .isEqualTo(
            Map.of(
                "workflow",
                "visit",
                "format",
                format,
                "counts",
                Map.of("states", 3L, "transitions", 2L),
                "warnings",
                List.of()));
    assertThat(server.number("ESTIMATE time OF visit TO Röntgen")).isEqualTo(90);
    long before = server.lastCommit();
    server.load(Samples.resource("visit.ttl"));
    assertThat(server.lastCommit()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ttl", "nt", "trig", "rdf", "jsonld"})
  void aFileThatBreaksHalfWayNamesItsLineAndStoresNothing(String extension) throws IOException {
    List<String> lines = new ArrayList<>(Samples.resource("visit." + extension).lines().toList());
    lines.set(8, "<a b> ] <");

    assertThatThrownBy(() -> server.load(String.join("\n", lines), Map.of("fileName", "f")))
        .hasMessageStartingWith("[WQL-IMPORT] f, line 9: ");
    assertThat(server.nodes()).isZero();
  }

  @Test
  void aFileThatIsCutOffNamesItsLastLine() {
    assertThatThrownBy(() -> server.load(Samples.PREFIXES + ":a :b"))
        .hasMessageStartingWith("[WQL-IMPORT] The content, line 11: ");
  }

  @Test
  void aRolledBackImportLeavesNoNode() {
    try (Session session = server.session();
        Transaction transaction = session.beginTransaction()) {
      transaction.run("CALL wql.import.inline($rdf)", Map.of("rdf", Samples.WARD)).consume();
      assertThat(Bolt.number(transaction, Samples.WARD_TIME)).isEqualTo(160);
      transaction.rollback();
    }

    assertThat(server.nodes()).isZero();
    assertThatThrownBy(() -> server.query(Samples.WARD_TIME)).hasMessageContaining("UNKNOWN_NAME");
  }

  @Test
  void aSecondImportCommitsNothing() throws IOException {
    List<String> files =
        List.of(
            Samples.resource("everything.ttl"),
            Samples.PREFIXES + ":Nurse rdfs:subClassOf [ rdfs:label 'staff' ] .",
            Samples.example("bpmn/day-surgery.bpmn"),
            Samples.example("logs/day-surgery.csv"));
    files.forEach(server::load);
    long before = server.lastCommit();

    files.forEach(server::load);

    assertThat(server.lastCommit()).isEqualTo(before);
  }

  @Test
  void aChangedWorkflowKeepsItsRecordsAndWhatOthersAttached() {
    server.load(Samples.WARD);
    server.run("CREATE RECORD child OF ward { age = 4 }");
    server.cypher(
        "MATCH (s:State {name: 'Triage'}) SET s.note = 'ours' CREATE (:Room)-[:HOSTS]->(s)");

    Record report = server.load(Samples.WARD.replace("fd:time 60", "fd:time 70")).get(0);

    assertThat(report.get("warnings").toString()).contains("was replaced");
    assertThat(server.number(Samples.WARD_TIME + " USING RECORD child")).isEqualTo(70);
    assertThat(server.value("MATCH (:Room)-[:HOSTS]->(s) RETURN s.note")).isEqualTo("ours");
  }

  @Test
  void readsMoreThanTheThousandTriplesAtWhichN10sStops() {
    StringBuilder rdf = new StringBuilder(Samples.PREFIXES);
    rdf.append(":w w:name 'chain' ; w:init :s0 ; w:final :s400 .\n");
    for (int i = 1; i <= 400; i++) {
      rdf.append(":w w:hasStateMachineElement :s%d . :s%<d a fsm:State ; fd:time 1 .".formatted(i));
      rdf.append("[] fsm:Source :s%d ; fsm:Target :s%d .\n".formatted(i - 1, i));
    }

    server.load(rdf.toString());

    assertThat(server.number("ESTIMATE time OF chain")).isEqualTo(400);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ":lab a fsm:Simple ; fsm:StateName 'Lab' ; fd:time '4.0E2'^^xsd:double .",
        ":lab a fsm:Simple ; fsm:StateName 'Lab' ; fd:time '400', 400.0 .",
        ":lab a fsm:Simple ; fsm:StateName 'Lab' ; fd:time 'PT6M40S'^^xsd:duration .",
        ":lab a fsm:Simple ; fsm:StateName 'Labor'@de, 'Lab'@en ; fd:time 400 .",
        ":lab a fsm:Simple ; rdfs:label 'Lab' ; fd:time 400 .",
        ":lab a :Test ; fsm:StateName 'Lab' ; fd:time 400 . :Test rdfs:subClassOf fsm:Simple ."
      })
  void acceptsWhatPeopleWrite(String lab) {
    Record report = server.load("\uFEFF" + Samples.WARD.replaceFirst("(?m)^:lab a .*", lab)).get(0);

    assertThat(report.get("warnings").asList()).isEmpty();
    assertThat(server.number("ESTIMATE time OF ward FROM Lab")).isEqualTo(400);
  }

  @Test
  void readsTheOtherWaysToWriteRegions() {
    server.load(
        Samples.PREFIXES
            + """
            :w w:name "both" ; w:init :in ; w:final :out ; w:hasStateMachineElement :both .
            :both a fsm:Composite ; fsm:isConcurrent true ; fsm:contains :left, :right .
            :left fsm:contains :i1, :f1 . :right fsm:isRegion true ; fsm:contains :i2, :f2 .
            :i1 a fsm:Initial . :f1 a fsm:Final . :i2 a fsm:Initial . :f2 a fsm:Final .
            [] fsm:Source :in ; fsm:Target :both . [] fsm:Source :both ; fsm:Target :out .
            [] fsm:Source :i1 ; fsm:Target :f1 ; fd:time 5 . [] fsm:Source :i2 ; fsm:Target :f2 ; fd:time 7 .
            """);

    assertThat(server.number("ESTIMATE time OF both")).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          :lab fd:time 401 .          | ward#lab> has two different values for fd:time
          :toLab fsm:Source :in .     | ward#toLab> has two different values for fsm:Source
          :lab a fsm:SynchState .     | ward#lab> is an fsm:SynchState
          :in fd:time "soon" .        | ward#in> has "soon" as its fd:time
          :in fd:time -1 .            | ward#in> has an impossible fd:time
          :t fsm:Source :in .         | ward#t> has no fsm:Target
          :t fsm:Source :in ; fsm:Target :out ; fd:probability 1.5 .   | ward#t> has an impossible fd:probability
          :in fd:time [ a wql:Normal ; wql:mean 5 ; wql:sd -1 ] .      | ward#in> has an impossible fd:time
          :p a wql:Record ; wql:of "wards" .                           | Did you mean "ward"?
          """)
  void namesWhatIsWrongAndStoresNothing(String triples, String message) {
    assertThatThrownBy(() -> server.load(Samples.WARD + triples)).hasMessageContaining(message);
    assertThat(server.nodes()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ' '                                   | is empty
          <!DOCTYPE html><html></html>          | is an HTML page
          @prefix a: <urn:a#> .                 | There are no triples
          <catalog><book/></catalog>            | neither RDF/XML, BPMN 2.0 nor XES
          Dear colleague                        | is in no format that can be imported
          {"@context": "urn:x:context"}         | remote context "urn:x:context" is never fetched
          {"@context": [{"@import": "urn:x"}]}  | remote context "urn:x" is never fetched
          <!DOCTYPE RDF SYSTEM "x.dtd"><RDF/>   | never follows
          """)
  void namesAFileThatYieldsNothing(String content, String message) {
    assertThatThrownBy(() -> server.load(content))
        .hasMessageStartingWith("[WQL-IMPORT]")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,'\r'",
    "UTF-8,'\r\n'",
    "UTF-16,'\r\n'",
    "UTF-8,'\n\u00A0\u00A0'",
    "UTF-8,'\n\uFEFF'"
  })
  void readsTurtleAsEditorsSaveIt(String charset, String lineEnd) {
    String text = ("# A ward\n" + Samples.WARD).replace("\"Lab\"", "\"Lab\u00A0ä\"");
    String saved = text.replace("\n", lineEnd) + "\u001A";
    assertThat(
            server.load(saved.getBytes(Charset.forName(charset))).get(0).get("format").asString())
        .isEqualTo("turtle");
    assertThat(server.number("ESTIMATE time OF ward")).isEqualTo(160);
    assertThat(server.number("ESTIMATE time OF ward FROM \"Lab\u00A0ä\"")).isEqualTo(400);
  }

  @Test
  void unpacksGzip() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(Samples.WARD.getBytes(StandardCharsets.UTF_8));
    }

    server.load(packed.toByteArray());

    assertThat(server.number(Samples.WARD_TIME)).isEqualTo(160);
  }

  @Test
  void aCaseFileFindsItsStoredWorkflowByName() {
    server.load(Samples.WARD);

    server.load(
        Samples.PREFIXES
            + """
            :P17 a wql:Record ; wql:of "ward" ; wql:facts
              [ a wql:TimeFact ; wql:element "Lab" ; wql:value "PT10M"^^xsd:duration ],
              [ a wql:Decision ; wql:after :triage ; wql:next :lab ] .
            """);

    assertThat(server.number(Samples.WARD_TIME + " USING RECORD P17")).isEqualTo(660);
  }

  @Test
  void foreignTriplesLieOnTheSameNodes() {
    server.load(Samples.WARD + ":lab :room 12 ; :doneBy :Nurse . :toLab :note 'by hand'@en .");

    assertThat(
            server.value(
                """
                MATCH (s:State {name: 'Lab'})-[r:RDF]->(role), (t:RdfResource {caption: 'toLab'})
                RETURN [s.`http://example.org/ward#room`, r.predicate, role.caption,
                        t.`http://example.org/ward#note`]
                """))
        .isEqualTo(List.of(12L, "http://example.org/ward#doneBy", "Nurse", "by hand"));

    server.load(Samples.WARD);
    assertThat(server.export("ward")).doesNotContain("room", "Nurse", "by hand");
    assertThat(server.nodes()).isEqualTo(5);
  }

  @Test
  void theOntologyDefinesEveryTermThatAnExportUses() throws IOException {
    String ontology = Files.readString(Samples.ROOT.resolve("ontology/wql.ttl"));
    assertThat(server.load(ontology).get(0).get("workflow").isNull()).isTrue();
    server.load(Samples.resource("everything.ttl"));

    List<String> terms =
        Arrays.stream(server.export("everything").split("\\s+"))
            .filter(word -> word.matches("wql:\\w+"))
            .distinct()
            .toList();

    assertThat(terms).hasSizeGreaterThan(35).allMatch(term -> ontology.contains("\n" + term + " "));
  }
}

package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;

/** The server has a heap of 512 MB, and exits if that ever runs out. */
@ExtendWith(PluginServer.Shared.class)
class LimitsTest {
  private static final String MEMORY = "dbms.memory.transaction.total.max";
  private static final String DOCUMENT = "dbms.wql.limits.document_size";
  private static final String NESTING = "nesting";
  private static final String RDF =
      "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:x#'>";
  private static final String BPMN =
      "<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'><process id='p'>";
  private static final String END = "</process></definitions>";
  private static final String CSV = "case,activity,timestamp\n";
  private static final String TURTLE = "@prefix : <urn:x#> . ";

  private final Bolt bolt;

  LimitsTest(PluginServer server) {
    bolt = server.bolt();
  }

  @AfterEach
  void theServerAnswersTheNextQuery() {
    bolt.load(Samples.log(1, 2), Map.of("workflow", "next"));
    assertThat(bolt.number("ESTIMATE time OF next")).isEqualTo(60);
  }

  private static Arguments refused(String what, Supplier<Object> input, String naming) {
    return Arguments.of(Named.of(what, input), naming);
  }

  static Stream<Arguments> scripts() {
    return Stream.of(
        refused("17 MB", () -> " ".repeat(17 << 20), "script length"),
        refused(
            "one statement of 15 MB", () -> "ESTIMATE " + "a,".repeat(15 << 19) + "a OF w", MEMORY),
        refused("brackets", () -> "ESTIMATE " + "(".repeat(100_000) + "time OF w", NESTING),
        refused("negations", () -> "FIND @a MATCH " + "NOT { ".repeat(50_000), NESTING));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scripts")
  void refusesAScript(Supplier<Object> script, String naming) {
    assertThatThrownBy(() -> bolt.run((String) script.get())).hasMessageContaining(naming);
  }

  static Stream<Arguments> files() {
    String laughs =
        IntStream.range(0, 12)
            .mapToObj(i -> "<!ENTITY e%d '%s'>".formatted(i + 1, ("&e" + i + ";").repeat(10)))
            .collect(Collectors.joining("", "<!DOCTYPE x [<!ENTITY e0 'ha'>", "]>"));
    String wide = "<!DOCTYPE x [<!ENTITY e '" + "a".repeat(50_000) + "'>]>";
    return Effort.chosen(
        Effort.slice(
            3,
            Stream.of(
                refused("gzip bomb as Turtle", () -> bomb(TURTLE, " "), DOCUMENT),
                refused("gzip bomb as BPMN", () -> bomb(BPMN, " "), DOCUMENT),
                refused("gzip bomb as XES", () -> bomb("<log>", " "), "dbms.wql.limits.log_size"),
                refused(
                    "gzip bomb as one XES value",
                    () -> bomb("<log><trace><string key='a' value='", "a"),
                    "limit"),
                refused(
                    "gzip bomb as one CSV field",
                    () -> bomb(CSV + "1,A,2025-01-01\n1,\"", "a"),
                    "limit"),
                refused(
                    "gzip bomb as CSV columns",
                    () -> bomb(CSV + "1,A,2025-01-01\n1", ","),
                    "limit"),
                refused(
                    "gzip bomb as CSV rows",
                    () -> bomb(CSV, "1,A,2025-01-01\n"),
                    "dbms.wql.limits.log_size"),
                refused(
                    "nested entities in RDF",
                    () -> laughs + RDF + "<A><p>&e12;</p></A></rdf:RDF>",
                    "entity"),
                refused(
                    "wide entities in RDF",
                    () -> wide + RDF + "<A><p>" + "&e;".repeat(50_000) + "</p></A></rdf:RDF>",
                    "limit"),
                refused(
                    "entities in BPMN",
                    () -> laughs + BPMN + "<task name='&e12;'/></process></definitions>",
                    "entit"),
                refused(
                    "entities in XES",
                    () -> laughs + "<log><trace><string key='a' value='&e12;'/></trace></log>",
                    "entit"),
                refused(
                    "many short triples",
                    () -> TURTLE + ":a :b " + "1,".repeat(5_000_000) + "1 .",
                    MEMORY),
                refused(
                    "many short BPMN tags",
                    () -> BPMN + "<a/>".repeat(8_000_000) + "</process></definitions>",
                    MEMORY),
                refused(
                    "many BPMN tags in a small file",
                    () -> BPMN + "<a/>".repeat(3_000_000) + END,
                    MEMORY),
                refused(
                    "one long BPMN attribute",
                    () -> BPMN + "<task name='" + "a".repeat(36 << 20) + "'/>" + END,
                    MEMORY),
                refused(
                    "one long BPMN text",
                    () ->
                        BPMN + "<documentation>€" + "a".repeat(30 << 20) + "</documentation>" + END,
                    MEMORY),
                refused(
                    "a long Turtle literal",
                    () -> TURTLE + ":a :b '€" + "a".repeat(30 << 20) + "' .",
                    MEMORY),
                refused(
                    "many triples on lines that end in CR",
                    () -> TURTLE + "#\r:a :b " + "1,".repeat(5_000_000) + "1 .",
                    MEMORY),
                refused(
                    "many numbers with no space between them",
                    () -> TURTLE + ":a :b (" + "-1".repeat(5_000_000) + ") .",
                    MEMORY),
                refused(
                    "many JSON-LD objects", () -> "[" + "{},".repeat(10_000_000) + "{}]", MEMORY),
                refused(
                    "many RDF/XML tags",
                    () -> RDF + "<A/>".repeat(8_000_000) + "</rdf:RDF>",
                    MEMORY),
                refused("gzip bomb as an XES tag's name", () -> bomb("<log><", "a"), "limit"),
                refused("gzip bomb as an XES entity's name", () -> bomb("<log>&", "a"), "limit"),
                refused("gzip bomb as an XES comment", () -> bomb("<log><!--", "a"), "limit"),
                refused("many distinct XES tags", () -> "<log>" + distinctTags(2_000_000), "limit"),
                refused(
                    "many distinct tags of a BPMN tool",
                    () -> BPMN + "<extensionElements><x xmlns='urn:x'>" + distinctTags(2_500_000),
                    MEMORY),
                refused(
                    "many distinct RDF tags",
                    () -> RDF + distinctTags(2_500_000) + "</rdf:RDF>",
                    MEMORY),
                refused(
                    "a long prefix",
                    () ->
                        "@prefix : <urn:"
                            + "x".repeat(200_000)
                            + "#> . "
                            + ":a :b :c . ".repeat(9999),
                    MEMORY),
                refused(
                    "nested Turtle", () -> TURTLE + ":a :b " + "[ :b ".repeat(100_000), NESTING),
                refused("nested JSON-LD", () -> "{\"urn:a\":".repeat(100_000), NESTING),
                refused("nested RDF/XML", () -> RDF + "<A><p>".repeat(100_000), "Depth"),
                refused(
                    "nested sub-processes",
                    () ->
                        BPMN
                            + IntStream.range(0, 500)
                                .mapToObj(i -> "<subProcess id='s" + i + "'>")
                                .collect(Collectors.joining())
                            + "</subProcess>".repeat(500)
                            + "</process></definitions>",
                    "nest"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void refusesAFile(Supplier<Object> content, String naming) {
    assertThatThrownBy(() -> bolt.load(content.get())).hasMessageContaining(naming);
    assertThat(bolt.nodes()).isZero();
  }

  @Test
  void refusesParametersOfManyShortValues() {
    Map<String, Object> config = Map.of("parameters", "[" + "{},".repeat(8_000_000) + "{}]");
    assertThatThrownBy(() -> bolt.load(BPMN + "<task id='t'/>" + END, config))
        .hasMessageContaining(MEMORY);
  }

  @Test
  void refusesADrawnQueryOfManyShortTags() {
    Map<String, Object> drawing = Map.of("drawing", BPMN + "<a/>".repeat(4_000_000) + END);
    assertThatThrownBy(() -> bolt.cypher("CALL wql.translate($drawing)", drawing))
        .hasMessageContaining(MEMORY);
  }

  /** A gigabyte, as gzip members of a megabyte each. */
  private static byte[] bomb(String head, String filling) {
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    byte[] megabyte = gzip(filling.repeat((1 << 20) / filling.length()));
    bomb.writeBytes(gzip(head));
    IntStream.range(0, 1024).forEach(i -> bomb.writeBytes(megabyte));
    return bomb.toByteArray();
  }

  private static String distinctTags(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "<a" + Integer.toString(i, 36) + "/>")
        .collect(Collectors.joining());
  }

  private static byte[] gzip(String text) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  @Test
  void refusesCompositesThatCypherNestedTooDeeply() {
    bolt.load(Samples.WARD);
    bolt.cypher(
        """
        MATCH (lab:State {name: 'Lab'}) REMOVE lab:Simple SET lab:Composite
        WITH lab UNWIND range(1, 5000) AS i CREATE (s:Wql:State:Composite)
        WITH lab, collect(s) AS inner WITH [lab] + inner AS all
        UNWIND range(1, 5000) AS i WITH all[i - 1] AS parent, all[i] AS child
        CREATE (parent)-[:CONTAINS]->(child), (parent)-[:CONTAINS]->(:Wql:State:Initial)-[:TRANSITION]->(child)
        """);

    assertThatThrownBy(() -> bolt.query(Samples.WARD_TIME))
        .hasMessageStartingWith("[WQL-LIMIT]")
        .hasMessageContaining("200");
  }

  static Stream<String> explosions() {
    return Effort.slice(
        2,
        Stream.of(
            "ESTIMATE path OF clique OPTIONS { maxPaths = 2000000000 }",
            "ESTIMATE time OF race OPTIONS { maxPaths = 2000000000 }",
            "ESTIMATE time OF counting OPTIONS { method = exact }",
            "ESTIMATE median(time) OF clique OPTIONS { method = simulation, samples = 2000000000 }",
            "FIND @p IN clique MATCH PATH @p = S0 // S1"));
  }

  @ParameterizedTest
  @MethodSource("explosions")
  void refusesAModelThatExplodes(String statement) {
    bolt.run(Explosions.clique("clique", 14, ""));
    bolt.run(Explosions.clique("counting", 14, ", 'occurrence() < 9'"));
    bolt.run(Explosions.race("race", 8));

    assertThat(refusalOrWarnings(statement))
        .containsPattern(MEMORY + "|exact_states|quarter of the Java heap");
  }

  static Stream<String> crowds() {
    String flood = "ARRIVALS = EVERY 1 s RESOURCE Nurse = 1 Lab NEEDS Nurse time(Lab) = 1 d";
    return Effort.slice(
        4,
        Stream.of(
            "ESTIMATE time OF ward UNDER LOAD FOR 2000000000 CASES WHERE { " + flood + " }",
            "ESTIMATE time OF ward UNDER LOAD FOR 2000000000 CASES WHERE { ARRIVALS = EVERY 1 s time(Lab) = 3000 d }",
            "ESTIMATE time OF ward UNDER LOAD FOR 5 CASES WHERE { ARRIVALS = 1 PER h RESOURCE Nurse = 2000000000 Lab NEEDS Nurse }",
            "SIMULATE 2000000000 CASES OF ward WHERE { " + flood + " }"));
  }

  @ParameterizedTest
  @MethodSource("crowds")
  void refusesMoreCasesOrUnitsThanItCanHold(String statement) {
    bolt.load(Samples.WARD);
    TransactionConfig patience =
        TransactionConfig.builder().withTimeout(Duration.ofMinutes(1)).build();
    try (org.neo4j.driver.Session session = bolt.session()) {
      assertThatThrownBy(
              () ->
                  session
                      .run(
                          "CALL wql.run($s) YIELD row RETURN count(row)",
                          Map.of("s", statement),
                          patience)
                      .consume())
          .message()
          .containsPattern(MEMORY + "|WQL-(LIMIT|OVERLOAD|VALUE)");
    }
  }

  /** The path search may also answer with what it has found, and say why it stopped. */
  private String refusalOrWarnings(String statement) {
    String warnings = "CALL wql.run($s) YIELD info RETURN collect(DISTINCT info.warnings)";
    try {
      return bolt.cypher(warnings, Map.of("s", statement)).toString();
    } catch (Neo4jException refusal) {
      return refusal.getMessage();
    }
  }
}

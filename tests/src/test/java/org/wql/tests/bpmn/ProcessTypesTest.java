package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.tests.store.Harness;

/** Process types from RDF: their order of steps, their maps, and their way out and in again. */
@ExtendWith(Harness.Shared.class)
class ProcessTypesTest {
  private static final String LEAVE = Desk.example("process-types/leave.ttl");
  private static final String PREFIXES = LEAVE.substring(0, LEAVE.indexOf(":Clerk"));

  private final Desk desk;

  ProcessTypesTest(Harness harness) {
    desk = new Desk(harness);
  }

  @Test
  void branchesOverMethodsAndRunsTheUnorderedInParallel() {
    assertThat(desk.load("leave.ttl", LEAVE)).isEmpty();

    desk.ask("ESTIMATE time OF leave WHERE { days = 10 }").is("time", 60 * (5 + 30 + 15 + 2));
    desk.ask("ESTIMATE time OF leave").is("time", 60 * (0.75 * 4 + 0.25 * 52));
    desk.ask("ESTIMATE time OF Decide").is("time", 60 * 17);
    assertThat(desk.ask("VALIDATE leave").lines()).isEmpty();
  }

  @Test
  void readsTheTermsInAnyNamespace() {
    assertThat(desk.load("report.rdf", Desk.resource("report.rdf"))).contains("not evaluated");

    desk.ask("ESTIMATE time OF report").is("time", 130);
    assertThat(desk.ask("VALIDATE report").lines()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          :findCover p:I :rota .  | Long leave | Nothing supplies the input "rota" of "Find cover"
          :decide p:I :budget .   | In writing | It does not use the input "budget" of "Decide"
          :decide p:O :minutes .  | In writing | It does not produce the output "minutes" of "Decide"
          """)
  void findsEachBrokenMap(String addition, String method, String message) {
    desk.load("leave.ttl", LEAVE + addition);

    assertThat(desk.ask("VALIDATE leave").lines())
        .anyMatch(line -> line.startsWith("warning | " + method + " | " + message));
  }

  @Test
  void checksEachMethodOnItsOwn() {
    desk.load("leave.ttl", LEAVE.replace("p:from :shortAnswer", "p:from :balance"));

    assertThat(desk.ask("VALIDATE leave").lines())
        .singleElement()
        .asString()
        .startsWith("warning | Short leave | It does not produce the output \"answer\"");
  }

  /** One method. Activity x takes the xth of the times; "ab" hands a's output to b. */
  private static String method(List<String> links, String feedback, int... times) {
    StringBuilder text = new StringBuilder(PREFIXES + ":w a p:Process_Type ; p:M :way .\n");
    for (int i = 0; i < times.length; i++) {
      text.append(
          ":way p:alpha :%1$c . :%1$c fd:time %2$d ; p:I :%1$c-in ; p:O :%1$c-out .\n"
              .formatted('a' + i, times[i]));
    }
    for (String link : links) {
      text.append(
          ":way p:hmap [ p:from :%c-out ; p:to :%c-in %s ] .\n"
              .formatted(
                  link.charAt(0), link.charAt(1), link.charAt(0) < link.charAt(1) ? "" : feedback));
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void takesAsLongAsTheLongestChainOfMaps(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    int[] times = random.ints(7, 1, 100).toArray();
    int[] ends = times.clone();
    List<String> links = new ArrayList<>();
    for (int later = 0; later < times.length; later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        if (random.nextInt(3) == 0) {
          links.add("%c%c".formatted('a' + earlier, 'a' + later));
          ends[later] = Math.max(ends[later], ends[earlier] + times[later]);
        }
      }
    }
    desk.load("w.ttl", method(links, "", times));

    desk.ask("ESTIMATE time OF w").is("time", Arrays.stream(ends).max().orElseThrow());
  }

  @Test
  void staysExactWhereTwoWaitForTheSameTwo() {
    desk.load("w.ttl", method(List.of("ac", "ad", "bc", "bd", "ae", "ce"), "", 1, 2, 10, 20, 5));

    desk.ask("ESTIMATE time OF w OPTIONS { method = exact }").is("time", 22);
  }

  @Test
  void repeatsWhatIsFedBack() {
    List<String> links = List.of("ab", "bc", "cb", "cd");
    desk.load("w.ttl", method(links, "; fd:probability 0.5", 1, 10, 100, 1000));
    desk.ask("ESTIMATE time OF w").is("time", 1221);

    assertThat(desk.load("w.ttl", method(links, "", 1, 10, 100, 1000)))
        .contains("Nothing repeats until probability(\"b loop\" -> \"b loop\")");
    desk.ask("ESTIMATE time OF w").is("time", 1111);
  }

  @Test
  void takesItselfAsASingleStep() {
    assertThat(desk.load("w.ttl", method(List.of(), "", 7) + ":way p:alpha :w ."))
        .contains("uses itself");

    desk.ask("ESTIMATE time OF w").is("time", 7);
  }

  @ParameterizedTest
  @CsvSource({
    ":w a p:Process_Type ., has no method",
    ":w a p:Process_Type ; p:M [ a p:Method ] ., has no activity"
  })
  void refusesWhatHoldsNoWork(String triples, String cause) {
    assertThatThrownBy(() -> desk.load("w.ttl", PREFIXES + triples))
        .hasMessageContainingAll("[WQL-IMPORT]", "leave#w>", cause);
  }

  @Test
  void adoptsWhatNeosemanticsHasLoaded(Harness server) {
    server.cypher(
        "CREATE CONSTRAINT n10s_unique_uri IF NOT EXISTS FOR (r:Resource) REQUIRE r.uri IS UNIQUE");
    server.cypher("CALL n10s.graphconfig.init()");
    server.cypher(
        "CALL n10s.rdf.import.inline($text, 'Turtle')",
        Map.of("text", LEAVE + ":Deputy rdfs:subClassOf :Manager ."));

    server.cypher("CALL wql.import.adopt()");
    server.cypher("DROP CONSTRAINT n10s_unique_uri");

    desk.ask("CREATE RECORD a OF leave { days = 1 }");
    assertThat(desk.ask("VALIDATE leave; SHOW WORKLIST OF leave FOR ROLE Deputy").lines())
        .containsExactly("a | Approve | Manager | 240.0");
    desk.ask("ESTIMATE time OF leave").is("time", 960);
  }

  @Test
  void importsBesideItsOntology() {
    desk.load("process.ttl", Desk.ontology());
    desk.load("leave.ttl", LEAVE);

    assertThat(desk.ask("SHOW WORKFLOWS").lines()).hasSize(2);
    desk.ask("ESTIMATE time OF leave").is("time", 960);
  }

  @Test
  void keepsEditsMapsAndRolesThroughExportAndImport() {
    desk.load("leave.ttl", LEAVE + ":findCover p:I :rota .");
    desk.ask("SET time(\"Sign\" OF leave) = 1 h; CREATE RECORD a OF leave { days = 1 }");
    String script =
        "ESTIMATE time OF leave; VALIDATE leave; SHOW WORKLIST OF leave FOR ROLE Director";
    List<String> before = desk.ask(script).lines();

    desk.reimport("leave");

    assertThat(desk.ask(script).lines()).hasSize(3).isEqualTo(before);
    desk.ask("ESTIMATE time OF Decide").is("time", 60 * 17);
  }
}

package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wql.tests.bpmn.Drawing.timer;
import static org.wql.tests.bpmn.Drawing.trigger;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole diagrams: names, calls, deadlocks, warnings and bad files. */
class DiagramsTest {
  private final Desk desk = new Desk();

  @Test
  void namesEachProcessAfterItsFile() {
    String two =
        "<process id='p' name='Ward'>%s</process><process id='q' name=' The\n lab '>%s</process>"
            .formatted(Drawing.of("A > B").content(), Drawing.of("C").content());
    desk.load("visit.bpmn", Drawing.file(two));

    desk.ask("ESTIMATE time OF \"visit/Ward\" WHERE { time(*) = 2 }").is("time", 4);
    desk.ask("ESTIMATE time OF \"visit/The lab\" WHERE { time(*) = 2 }").is("time", 2);
  }

  @Test
  void runsTheInsideOfACalledWorkflowOnceItIsStored() {
    desk.load(
        "caller.bpmn",
        Drawing.of("start > Lab > A > end")
            .node("callActivity", "Lab", "calledElement='lab'", "")
            .xml());
    desk.ask("SET time(\"A\" OF caller) = 1");
    assertThat(desk.ask("ESTIMATE time OF caller").is("time", 1).warnings())
        .contains("\"Lab\" is a single step");

    String called = Drawing.of("start > B > C > end").content();
    desk.load("called.bpmn", Drawing.file("<process id='lab'>" + called + "</process>"));
    desk.ask("SET time(\"B\" OF called) = 20");

    desk.ask("ESTIMATE time OF caller WHERE { time(\"C\") = 300 }").is("time", 321);
    assertThat(desk.ask("ESTIMATE state, time OF caller").byFirstColumn())
        .containsEntry("Lab", 20.0)
        .containsEntry("B", 20.0);
    assertThat(desk.ask("ESTIMATE compact(path) OF caller").column("compact(path)"))
        .containsExactly("• (• B C ⊙) A ⊙");
  }

  @Test
  void namesTheGatewayOfADeadlock() {
    desk.load("always.bpmn", Drawing.of("start > xor1 > A > and1 > end", "xor1 > B > and1").xml());

    assertThat(desk.error("ESTIMATE time OF always"))
        .contains("[WQL-CANNOT_FINISH]", "deadlock", "\"and1\"");
    assertThat(desk.ask("VALIDATE always").lines())
        .anyMatch(line -> line.matches("warning \\| and1 \\| .*deadlock.*"));
  }

  @Test
  void blamesNoGuardThatTheDiagramLacks() {
    desk.load(
        "w.bpmn",
        Drawing.of()
            .event("endEvent", "stop", "<terminateEventDefinition/>")
            .chain("start > and1 > A > xor1 > B > stop")
            .chain("xor1 > A")
            .chain("and1 > C > end1")
            .xml());

    assertThat(desk.error("ESTIMATE time OF w WHERE { probability(xor1 -> B) = 0 }"))
        .contains("\"xor1\" -> \"B\" has probability 0")
        .doesNotContain("guard");
  }

  @Test
  void warnsOfADeadlockThatOnlySomeRunsMeet() {
    desk.load(
        "w.bpmn",
        Drawing.of("start > and1 > A > and2 > end1", "and1 > xor1 > B > and2", "xor1 > end2")
            .xml());

    Answer answer = desk.ask("ESTIMATE time OF w OPTIONS { samples = 4000 }");

    assertThat(answer.warnings()).contains("deadlock", "\"and2\"");
    assertThat((Double) answer.info().get("coverage")).isCloseTo(0.5, within(0.04));
  }

  @Test
  void saysWhyCrossingFlowsAreOnlySimulated() {
    desk.load("w.bpmn", Drawing.of("start > A > end").crossed().xml());

    assertThat(desk.error("ESTIMATE time OF w OPTIONS { method = exact }"))
        .contains("[WQL-METHOD_DECLINED]", "do not nest");
  }

  @Test
  void stopsALoopThatMakesEverMoreTokens() {
    desk.load("w.bpmn", Drawing.of("start > A > and1 > A", "and1 > B > end").xml());

    assertThat(desk.error("ESTIMATE time OF w WHERE { time(*) = 1 }"))
        .containsPattern("\"(A|B|and1|end)\"");
  }

  @Test
  void estimatesFromOneStepToAnother() {
    Drawing block = Drawing.of("start > A > and1 > B > and2 > D > end", "and1 > C > and2");
    desk.load("nested.bpmn", block.xml());
    desk.load("crossed.bpmn", block.crossed().xml());
    String query =
        "ESTIMATE time OF %s %s WHERE { time(\"A\") = 1, time(\"B\") = 20, time(\"C\") = 300, time(\"D\") = 4000 }";

    for (String workflow : List.of("nested", "crossed")) {
      desk.ask(query.formatted(workflow, "TO \"B\"")).is("time", 21);
      desk.ask(query.formatted(workflow, "FROM \"B\"")).is("time", 4020);
      desk.ask(query.formatted(workflow, "FROM \"A\" TO \"and2\"")).is("time", 301);
    }
  }

  @Test
  void answersEachQueryFromItsOwnFacts() {
    desk.load("w.bpmn", Drawing.of("start > A > end").xml());

    desk.ask("ESTIMATE time OF w WHERE { time(\"A\") = 1 }").is("time", 1);
    desk.ask("ESTIMATE time OF w WHERE { time(\"A\") = 2 }").is("time", 2);
    desk.ask("ESTIMATE time OF w").is("time", 0);
  }

  /** C comes after A, and D after both A and the sub-process, which may run B again. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x = 0                                       | 0   | 46
          DONE A IN 0, DONE B IN 0                    | 0   | 30
          DONE A IN 0, DONE C IN 0                    | 0   | 46
          DONE A IN 0, DONE C IN 0                    | 15  | 31
          DONE A IN 0, DONE C IN 0, DONE B IN 0       | 0   | 26
          DONE A IN 0, DONE C IN 0, DONE B IN 0, DONE B IN 0 | 0 | 6
          DONE B IN 0, DONE B IN 0, DONE A IN 0, DONE D IN 0 | 25 | 5
          """)
  void resumesACaseAmongCrossingFlows(String done, int after, double remaining) {
    desk.load(
        "w.bpmn",
        Drawing.of("start > and1 > A > and2 > C > and4 > end", "and1 > S > and3 > D > and4")
            .chain("and2 > and3")
            .subProcess("S", Drawing.of("start1 > B > xor1 > end1", "xor1 > B"))
            .xml());
    desk.ask(
        "SET time(A OF w) = 10, time(B) = 20, time(C) = 30, time(D) = 6;"
            + "CREATE RECORD r OF w { %s }".formatted(done));

    desk.ask(
            "ESTIMATE time OF w RESUME RECORD r AFTER %d WHERE { xor1 -> B (1), xor1 -> end1 (2-*) } OPTIONS { samples = 100 }"
                .formatted(after))
        .is("time", remaining);
  }

  @Test
  void variesOnlyTheProbabilitiesThatDecide() {
    desk.load(
        "w.bpmn",
        Drawing.of("start > and1 > or1 > A > or2 > and2 > end", "and1 > and2", "or1 > B > or2")
            .xml());
    desk.ask(
        "SET time(\"A\" OF w) = 100, probability(\"or1\" -> \"B\") = 100%, probability(\"or1\" -> \"A\") = 40%");

    Answer answer = desk.ask("SENSITIVITY time OF w");

    assertThat(answer.column("input"))
        .containsExactlyInAnyOrder(
            "time(\"A\")", "probability(\"or1\" -> \"A\")", "probability(\"or1\" -> \"B\")");
    answer.is("low", 36).is("high", 44);
  }

  static Stream<Map.Entry<String, Drawing>> leftOut() {
    Supplier<Drawing> plain = () -> Drawing.of("start > A > end");
    return Stream.of(
        Map.entry("loose end", plain.get().flow("A", "nowhere", "")),
        Map.entry("property", plain.get().task("A", "<property name='p'/>")),
        Map.entry("probability 0", plain.get().boundary("E", "A", true, trigger("signal"))),
        Map.entry("no ISO 8601", plain.get().boundary("E", "A", true, timer("tomorrow"))),
        Map.entry("runs once", plain.get().task("A", "<multiInstanceLoopCharacteristics/>")),
        Map.entry("compensation", plain.get().event("endEvent", "end", trigger("compensate"))),
        Map.entry("inclusive", plain.get().node("complexGateway", "A", "", "")),
        Map.entry("starts at once", plain.get().chain("B")));
  }

  @ParameterizedTest
  @MethodSource("leftOut")
  void warnsOfWhatItLeavesOutOrAssumes(Map.Entry<String, Drawing> expected) {
    assertThat(desk.load("w.bpmn", expected.getValue().xml())).contains(expected.getKey());
  }

  @Test
  void hasNothingToSayAboutAPlainDiagram() {
    assertThat(desk.load("w.bpmn", Drawing.of("start > A > end").xml())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <process id='p'><task id='A'></process>               | w.bpmn, line 2: The XML is broken
          <process id='p'><task id='A'/><task id='A'/></process> | The id "A" was already used in line 2
          <process id='p'><task name='A'/></process>            | line 2: This <task> has no id
          <process id='p'/>                                     | No process in this file has an activity
          """)
  void refusesABrokenFile(String content, String message) {
    assertThatThrownBy(() -> desk.load("w.bpmn", Drawing.file(content)))
        .hasMessageContainingAll("[WQL-IMPORT]", message);
  }
}

package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.wql.tests.bpmn.Drawing.timer;
import static org.wql.tests.bpmn.Drawing.trigger;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.base.Watchdog;
import org.wql.engine.replay.Replayer;

/** Rules that estimates, replay, VALIDATE and FIND have to share. */
class TokenRulesTest {
  private final Desk desk = new Desk();

  private static Drawing replyOrTimeout(String timer) {
    return Drawing.of("start > G > reply > A > end1", "G > timeout > B > end2")
        .node("eventBasedGateway", "G", "", "")
        .event("intermediateCatchEvent", "reply", trigger("message"))
        .event("intermediateCatchEvent", "timeout", timer(timer));
  }

  private String misfit(String... activities) {
    return new Replayer(desk.workflow("w"), Watchdog.NONE)
        .replay(List.of(activities), false)
        .misfit();
  }

  private boolean finds(String pattern) {
    return !desk.ask("FIND workflow MATCH " + pattern).rows().isEmpty();
  }

  @Test
  void theFirstEventAfterAGatewayWins() {
    desk.load("w.bpmn", replyOrTimeout("PT100S").xml());

    desk.ask("ESTIMATE time, cost OF w WHERE { time(reply) = 30, cost(B) = 1 }")
        .is("time", 30)
        .is("cost", 0);
    Answer raced =
        desk.ask("ESTIMATE time, cost OF w WHERE { time(reply) = exponential(100), cost(B) = 1 }");
    assertThat(raced.number("time")).isCloseTo(100 * (1 - Math.exp(-1)), within(1e-3));
    assertThat(raced.number("cost")).isCloseTo(Math.exp(-1), within(1e-5));
    assertThat(desk.ask("ESTIMATE node, time OF w WHERE { time(reply) = 30 }").byFirstColumn())
        .containsEntry("G", 30.0);
  }

  @Test
  void eventsAreABranchWithProbabilitiesOrAnUnknownTime() {
    desk.load("w.bpmn", replyOrTimeout("PT100S").xml());

    assertThat(desk.ask("ESTIMATE time OF w").is("time", 50).warnings())
        .contains("equally likely", "\"reply\" is unknown");
    assertThat(
            desk.ask("ESTIMATE time OF w WHERE { time(reply) = 30, probability(G -> reply) = 90% }")
                .is("time", 37)
                .warnings())
        .doesNotContain("equally likely");
  }

  @Test
  void aTimerTakesItsDurationFromAVariable() {
    desk.load("w.bpmn", replyOrTimeout("${limit}").xml());

    desk.ask("ESTIMATE time OF w WHERE { time(reply) = 1 h, limit = \"PT10M\" }").is("time", 600);
    desk.ask("ESTIMATE time OF w WHERE { time(reply) = 1 h, limit = 2 min }").is("time", 120);
    assertThat(desk.error("ESTIMATE time OF w WHERE { limit = \"soon\" }"))
        .contains("\"timeout\"", "limit", "soon");
  }

  @ParameterizedTest
  @CsvSource({"'x = 9, y = 9', 1", "'x = 0, y = 9', 10", "'y = 9', 5.5", "'x = 0, y = 0', 100"})
  void aTrueConditionExcludesTheFlowsAfterIt(String variables, double cost) {
    desk.load(
        "w.bpmn",
        Drawing.of("start > xor1", "A > end1", "B > end2", "C > end3")
            .flow("xor1", "A", "x > 1")
            .flow("xor1", "B", "y > 1")
            .flow("xor1", "C", "")
            .xml());

    desk.ask(
            "ESTIMATE cost OF w WHERE { cost(A) = 1, cost(B) = 10, cost(C) = 100, "
                + variables
                + " }")
        .is("cost", cost);
  }

  @Test
  void anUnconditionalFlowBesideADefaultAlwaysRuns() {
    desk.load(
        "w.bpmn",
        Drawing.of("start > T > A > end1", "T > C > end3", "B > end2")
            .flow("T", "B", "x > 1")
            .node("task", "T", "default='T-C'", "")
            .xml());
    String costs = "ESTIMATE cost OF w WHERE { cost(A) = 1, cost(B) = 10, cost(C) = 100, ";

    desk.ask(costs + "x = 9 }").is("cost", 11);
    desk.ask(costs + "x = 0 }").is("cost", 101);
    assertThat(misfit("T", "C", "A")).isNull();
    assertThat(misfit("T", "B")).isNotNull();
    assertThat(misfit("T", "A", "B", "C")).isNotNull();
  }

  @Test
  void aTaskWithNoFlowInRunsForEveryone() {
    desk.load("w.bpmn", Drawing.of("start > A > end1", "B > end2").xml());

    desk.ask("ESTIMATE cost OF w WHERE { cost(B) = 1 }").is("cost", 1);
    assertThat(misfit("B", "A")).isNull();
    assertThat(misfit("A")).isNotNull();
    assertThat(desk.ask("VALIDATE w").column("severity")).containsOnly("note");
  }

  @Test
  void anErrorGoesToItsCatcherAndNotOnwards() {
    Drawing inside =
        Drawing.of("start1 > xor1 > A > end1", "xor1 > B > end2")
            .event("endEvent", "end2", trigger("error"));
    desk.load(
        "w.bpmn",
        Drawing.of("start > S > C > end3", "E > D > end4")
            .subProcess("S", inside)
            .boundary("E", "S", true, trigger("error"))
            .xml());

    assertThat(misfit("B", "D")).isNull();
    assertThat(misfit("B", "C")).isNotNull();
    assertThat(finds("\"B\" // \"D\"")).isTrue();
    assertThat(finds("\"B\" // \"C\"")).isFalse();
  }

  @Test
  void anEventSubProcessCatchesAnError() {
    Drawing handler =
        Drawing.of("start2 > D > end4").event("startEvent", "start2", trigger("error"));
    Drawing inside =
        Drawing.of("start1 > xor1 > A > end1", "xor1 > B > end2")
            .event("endEvent", "end2", trigger("error"))
            .node("subProcess", "H", "triggeredByEvent='true'", handler.content());
    desk.load("w.bpmn", Drawing.of("start > S > C > end3").subProcess("S", inside).xml());

    assertThat(misfit("B", "D", "C")).isNull();
    assertThat(misfit("B", "C")).isNotNull();
    assertThat(finds("\"B\" // \"D\" // \"C\"")).isTrue();
    assertThat(finds("\"A\" // \"D\"")).isFalse();
  }

  @Test
  void theStepOfAnEventThatInterruptsNothingMayComeLate() {
    desk.load(
        "w.bpmn",
        Drawing.of("start > A > B > end1", "E > C > end2")
            .boundary("E", "A", false, timer("R/PT1H"))
            .xml());

    assertThat(misfit("A", "B", "C", "C")).isNull();
    assertThat(misfit("B", "A")).isEqualTo("\"B\" cannot come at the start");
  }

  @Test
  void aResumedCaseStillTakesTheTimeOfAFlowThatItHasNotFollowed() {
    desk.load(
        "w.bpmn", Drawing.of("start > and1 > A > and2 > end", "and1 > B > and2").crossed().xml());
    desk.ask("CREATE RECORD r OF w { DONE A IN 1 }");

    desk.ask("ESTIMATE time OF w RESUME RECORD r WHERE { time(and1 -> B) = 7, time(B) = 3 }")
        .is("time", 10);
  }
}

package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What remains of a case, against closed forms. Times are in minutes. */
class ResumeTest {
  private static final Offset<Double> EXACTLY = within(1e-7);

  private final Clinic clinic = new Clinic();

  /** Creates the record p, with steps of a minute each. */
  private Clinic.Answer done(String steps) {
    return clinic.ask(
        "CREATE RECORD p OF w { " + steps.replaceAll("\\w+", "DONE $0 IN 1 min") + " }");
  }

  /** A, then B or C. */
  private void drawChoice() {
    clinic.draw(
        """
        Simple "A", "B", "C", Branch "which", edge("in", A), edge(A, which),
        edge(which, B, 'age < 65', 75%), edge(which, C, 'age >= 65'), edge(B, out), edge(C, out)""",
        "SET time(A) = 5 min, time(B) = 10 min, time(C) = 60 min");
  }

  @ParameterizedTest
  @CsvSource({
    "'', 33, 11111",
    "A, 32, 11110",
    "A B, 27, 11100",
    "A D, 32, 10110",
    "A D B, 22, 10100",
    "A B C, 27, 11000",
    "A B D C, 2, 10000"
  })
  void everyRegionGoesOnFromItsOwnLastStep(String steps, double minutes, double cost) {
    clinic.drawRegions(0);
    done(steps);
    for (String method : List.of("exact", "paths", "simulation")) {
      Clinic.Answer rest =
          clinic.ask(
              "ESTIMATE time, cost OF w RESUME RECORD p OPTIONS { method = " + method + " }");
      assertThat(rest.number("time") / 60).as(method).isCloseTo(minutes, EXACTLY);
      assertThat(rest.number("cost")).as(method).isCloseTo(cost, EXACTLY);
    }
  }

  @Test
  void aLaterPassRunsTheWholeComposite() {
    clinic.drawRegions(0.5);
    done("A D B");
    assertThat(clinic.minutes("RESUME RECORD p")).isCloseTo(22 + 32, EXACTLY);
  }

  @Test
  void theRestOfTwoRegionsIsTheLongerOne() {
    clinic.drawRegions(0);
    done("A B");
    String clauses =
        "RESUME RECORD p AFTER 15 min WHERE { time(C) = exponential(20 min) time(D) = exponential(30 min) }";
    assertThat(clinic.minutes(clauses)).isCloseTo(20 + 30 - 12 + 2, within(0.05));
    assertThat(clinic.minutes("RESUME RECORD p AFTER 15 min")).isCloseTo(10 + 2, EXACTLY);
  }

  @Test
  void anExitStillCutsTheOtherRegion() {
    clinic.drawRegions(0);
    clinic.ask("ADD edge(C, out, 40%) TO w");
    done("A B");
    assertThat(clinic.minutes("RESUME RECORD p")).isCloseTo(0.4 * 20 + 0.6 * 27, EXACTLY);
  }

  @Test
  void everyKindOfRowShowsOnlyWhatRemains() {
    clinic.drawRegions(0);
    done("A B");
    assertThat(clinic.ask("ESTIMATE node, visits OF w RESUME RECORD p").by("node", "visits"))
        .containsKeys("C", "D", "E", "Both")
        .doesNotContainKeys("A", "B", "in");
    assertThat(
            clinic.ask("ESTIMATE target(edge) AS t, visits OF w RESUME RECORD p").by("t", "visits"))
        .containsOnlyKeys("C", "f1", "D", "f2", "E", "out");
    assertThat(
            clinic.ask("ESTIMATE record, compact(path) AS way, time OF w RESUME RECORD p").rows())
        .containsExactly(Map.of("record", "p", "way", "(C ⊙ | • D ⊙) E ⊙", "time", 27 * 60.0));
    assertThat(clinic.ask("ESTIMATE node, pos(node) AS at OF w RESUME RECORD p").by("node", "at"))
        .containsKeys("C", "D", "E")
        .doesNotContainKey("B");
    assertThat(
            clinic
                .ask(
                    "ESTIMATE scenario, delta(time) AS d OF w RESUME RECORD p COMPARE now {}, fast { time(D) = 0 }")
                .by("scenario", "d"))
        .isEqualTo(Map.of("now", 0.0, "fast", -300.0));
    assertThat(clinic.minutes("TO C RESUME RECORD p")).isCloseTo(20, EXACTLY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "60 min | 40",
        "uniform(0, 60 min) | 20",
        "uniform(30 min, 60 min) | 25",
        "exponential(1 min) | 1",
        "triangular(0, 0, 80 min) | 20",
        "gamma(20 min, 848.528137423857) | 13.3333333333",
        "normal(20 min, 2 min) | 1.5957691216"
      })
  void afterConditionsTheStepOnLastingLonger(String time, double minutes) {
    drawChoice();
    done("A");
    assertThat(
            clinic.minutes(
                "RESUME RECORD p AFTER 20 min WHERE { age = 70 time(C) = " + time + " }"))
        .isCloseTo(minutes, EXACTLY);
  }

  @Test
  void afterMakesTheShorterWayLessLikely() {
    drawChoice();
    done("A");
    assertThat(clinic.minutes("RESUME RECORD p AFTER 5 min"))
        .isCloseTo(0.75 * 5 + 0.25 * 55, EXACTLY);
    assertThat(clinic.minutes("RESUME RECORD p AFTER 20 min")).isCloseTo(40, EXACTLY);
    assertThat(
            clinic.minutes("RESUME RECORD p AFTER 20 min WHERE { time(B) = uniform(0, 30 min) }"))
        .isCloseTo((5 + 40) / 2.0, EXACTLY);
  }

  @Test
  void aWaitComesBeforeItsStep() {
    drawChoice();
    done("A");
    String waiting = "RESUME RECORD p AFTER 20 min WHERE { age = 70 time(which -> C) = %s }";
    assertThat(clinic.minutes(waiting.formatted("uniform(0, 40 min)"))).isCloseTo(10 + 60, EXACTLY);
    assertThat(clinic.minutes(waiting.formatted("5 min"))).isCloseTo(45, EXACTLY);
  }

  @Test
  void anOverdueStepIsSaidToBeSo() {
    drawChoice();
    Clinic.Answer rest =
        clinic.ask(
            "CREATE RECORD p OF w { age = 70 }; ESTIMATE time OF w RESUME RECORD p AFTER 1 h");
    assertThat(rest.number("time")).isEqualTo(3600);
    assertThat(rest.warnings()).contains("\"A\"", "ends now");
  }

  @Test
  void eachCaseGoesOnWithItsOwnVariablesAndFacts() {
    drawChoice();
    Clinic.Answer all =
        clinic.ask(
            """
        CREATE RECORD young OF w { age = 30 DONE A IN 1 min }; CREATE RECORD old OF w { age = 80 DONE A IN 1 min };
        CREATE RECORD slow OF w { age = 81 time(C) = 2 h DONE A IN 1 min }; CREATE RECORD gone OF w { DONE A DONE B };
        CREATE RECORD stuck OF w { age = 30 which -> C DONE A };
        ESTIMATE record, time OF w RESUME ALL RECORDS ORDER BY time DESC""");
    assertThat(all.rows())
        .extracting(row -> row.get("record") + " " + row.get("time"))
        .containsExactly("slow 7200.0", "old 3600.0", "young 600.0", "stuck null");
    assertThat(all.warnings()).contains("\"stuck\"");
  }

  @Test
  void visitsSoFarCountInsideRegionsToo() {
    clinic.drawRegions(0);
    clinic.ask("ADD edge(C, B) TO w");
    done("A B C D B");
    assertThat(clinic.minutes("RESUME RECORD p WHERE { C -> B (1-2) C -> f1 (3-*) }"))
        .isCloseTo(20 + 30 + 2, EXACTLY);
  }

  @Test
  void aStepOffTheModelIsKeptAndNamed() {
    clinic.drawRegions(0);
    assertThat(done("A D C").warnings()).contains("\"C\" cannot come after \"D\"");
    Clinic.Answer rest = clinic.ask("ESTIMATE time OF w RESUME RECORD p");
    assertThat(rest.number("time")).isEqualTo(120);
    assertThat(rest.warnings()).contains("left the model after \"D\"", "goes on from \"C\"");
  }

  @Test
  void aFinishedCaseSaysSoAndIsMeasured() {
    clinic.drawRegions(0);
    clinic.ask(
        "DELETE edge(E, Both); CREATE RECORD p OF w { DONE A IN 1 min DONE B IN 5 min DONE D IN 30 min DONE C IN 5 min DONE E IN 1 min }");
    Clinic.Answer rest = clinic.ask("ESTIMATE time OF w RESUME RECORD p");
    assertThat(rest.number("time")).isZero();
    assertThat(rest.warnings()).contains("finished");
    assertThat(clinic.ask("MEASURE time OF w").number("time")).isEqualTo(32 * 60);
    assertThat(clinic.ask("ESTIMATE record, time OF w RESUME ALL RECORDS").rows()).isEmpty();
  }

  @Test
  void aCaseThatMayGoOnIsClosedByItsFinalState() {
    clinic.drawRegions(0.5);
    done("A B C D E");
    assertThat(clinic.minutes("RESUME RECORD p")).isCloseTo(32, EXACTLY);
    clinic.ask("ALTER RECORD p { DONE out }");
    assertThat(clinic.minutes("RESUME RECORD p")).isZero();
  }

  /**
   * A then C, beside B; D waits for B, and for A too if the flows cross, so that they do not nest.
   */
  private void drawGateways(boolean crossed) {
    clinic.draw(
        """
        Simple "A", "B", "C", "D", Split "fork", "again", Join "meet", "all", edge("in", fork), edge(fork, A),
        edge(fork, B), edge(A, again), edge(again, C), edge(B, meet), edge(meet, D), edge(C, "all"),
        edge(D, "all"), edge("all", out)"""
            + (crossed ? ", edge(again, meet)" : ""),
        "SET time(A) = 30 min, time(B) = 10 min, time(C) = 5 min, time(D) = 20 min");
  }

  @ParameterizedTest
  @CsvSource({
    "false, B, 0, 35",
    "true, B, 0, 50",
    "false, A, 0, 30",
    "true, A, 4, 26",
    "true, A B D, 0, 5",
    "false, B D, 10, 25"
  })
  void flowsBetweenGatewaysGoOnLikeRegions(
      boolean crossed, String steps, int after, double minutes) {
    drawGateways(crossed);
    done(steps);
    Clinic.Answer rest = clinic.ask("ESTIMATE time OF w RESUME RECORD p AFTER " + after + " min");
    assertThat(rest.number("time") / 60).isCloseTo(minutes, EXACTLY);
    assertThat(rest.info()).containsEntry("method", crossed ? "simulation" : "exact");
  }

  @Test
  void betweenCrossedFlowsAMissingStepIsTakenAsDone() {
    drawGateways(true);
    done("B D");
    Clinic.Answer rest = clinic.ask("ESTIMATE time OF w RESUME RECORD p");
    assertThat(rest.number("time") / 60).isCloseTo(5, EXACTLY);
    assertThat(rest.warnings()).contains("\"D\" cannot come after \"B\"");
  }

  @Test
  void aThousandCasesTakeOneSolution() {
    clinic.drawRegions(0);
    List<String> steps = List.of("A 0-1", "A 0-1 B 1-2", "A 0-1 D 1-2", "A 0-1 B 1-2 D 1-2 C 2-3");
    clinic.log(
        Map.of("endsWith", "E"),
        IntStream.range(0, 1000)
            .mapToObj(i -> i + " " + i + ": " + steps.get(i % 4))
            .toArray(String[]::new));
    Map<String, Double> rests =
        clinic.ask("ESTIMATE record, time OF w RESUME ALL RECORDS").by("record", "time");
    assertThat(rests)
        .hasSize(1000)
        .allSatisfy(
            (name, seconds) ->
                assertThat(seconds / 60)
                    .isCloseTo(List.of(32, 27, 32, 2).get(Integer.parseInt(name) % 4), EXACTLY));
    assertThat(clinic.ask("EXPLAIN ESTIMATE time OF w RESUME ALL RECORDS").rows().get(0).toString())
        .contains("One solution of the model serves all cases");
    assertThat(
            clinic
                .ask(
                    "ESTIMATE time OF w RESUME ALL RECORDS OPTIONS { method = simulation, samples = 10 }")
                .info())
        .containsEntry("samples", 40L);
  }

  @Test
  void onADiscoveredWorkflowACaseGoesOnAsThoseLikeIt() {
    clinic.log(
        Map.of("endsWith", "X"),
        "1 50: A 0-0 M 5-5 X 15-15",
        "2 50: A 0-0 M 5-5 X 35-35",
        "3 50: B 0-0 M 5-5 X 105-105",
        "a 50: A 0-0 M 1-1",
        "b 50: B 0-0 M 1-1",
        "new 50: C 0-0 M 1-1");
    Map<String, Double> rest =
        clinic.ask("ESTIMATE record, time OF w RESUME ALL RECORDS").by("record", "time");
    assertThat(rest.get("a") / 60).isCloseTo(20, EXACTLY);
    assertThat(rest.get("b") / 60).isCloseTo(100, EXACTLY);
    assertThat(rest.get("new") / 60).isCloseTo(140.0 / 3, EXACTLY);
    assertThat(clinic.minutes("RESUME RECORD a OPTIONS { history = none }"))
        .isCloseTo(140.0 / 3, EXACTLY);
    assertThat(clinic.minutes("RESUME RECORD a AFTER 25 min")).isCloseTo(5, EXACTLY);
    assertThat(clinic.minutes("RESUME RECORD a AFTER 40 min")).isCloseTo(60, EXACTLY);
  }

  @Test
  void aLoopThatOnlyAnOpenCaseShowsDoesNotTrapIt() {
    clinic.log(Map.of("endsWith", "X"), "1 50: M 0-0 X 10-10", "p 50: C 0-0 M 1-1 M 3-3");
    assertThat(clinic.minutes("RESUME RECORD p")).isCloseTo(12, EXACTLY);
  }
}

package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** DISCOVER on small logs whose right model is known. */
class DiscoverTest {
  private static final String DISCOVER = "DISCOVER twin FROM w";

  private final Clinic clinic = new Clinic();
  private final SplittableRandom random = new SplittableRandom(1);

  /**
   * Imports so many cases, about a day apart. Each is written as {@code A 0-5 B 7-9}, in minutes.
   */
  private void log(int cases, IntFunction<String> steps) {
    clinic.log(
        IntStream.range(0, cases)
            .mapToObj(
                c -> {
                  int start = 1440 * (c + 1) + random.nextInt(1440);
                  return "c%d %d: ".formatted(c, c)
                      + java.util.regex.Pattern.compile("(?<=[ -])\\d+")
                          .matcher(steps.apply(c))
                          .replaceAll(
                              minute -> String.valueOf(start + Long.parseLong(minute.group())));
                })
            .toArray(String[]::new));
  }

  private double minutes(String clauses) {
    return clinic.ask("ESTIMATE time OF twin " + clauses).number("time") / 60;
  }

  private void assertRefused(String script, ErrorCode code, String text) {
    assertThatThrownBy(() -> clinic.ask(script))
        .isInstanceOfSatisfying(WqlException.class, e -> assertThat(e.code()).isEqualTo(code))
        .hasMessageContaining(text);
  }

  @Test
  void aFasterParallelStepSavesOnlyWhatTheOthersLeave() {
    log(40, c -> "A 0-5 B 5-35 C 5-15 D 15-25 E 40-50");

    Clinic.Answer answer = clinic.ask(DISCOVER);

    assertThat(answer.rows().get(0))
        .containsEntry("workflow", "twin")
        .containsEntry("regions", 2L)
        .containsEntry("resources", 0L)
        .containsEntry("mean", 3000.0)
        .containsEntry("measuredP90", 3000.0);
    assertThat(minutes("WHERE { time(B) = 0 }")).isCloseTo(40, within(1e-6));
    assertThat(minutes("WHERE { time(D) *= 3 }")).isCloseTo(60, within(1e-6));
    assertThat(clinic.ask("ESTIMATE cost OF twin").number("cost")).isCloseTo(65, within(1e-6));
  }

  @Test
  void findsRegionsWithinRegionsAndInALoop() {
    log(
        60,
        c ->
            c % 3 == 0
                ? "X 0-4 L 0-30 Y 4-9 Z 4-12 X 30-34 L 30-60 Y 34-39 Z 34-42"
                : "X 0-4 L 0-30 Y 4-9 Z 4-12");

    assertThat(clinic.ask(DISCOVER).number("regions")).isEqualTo(4);

    assertThat(minutes("WHERE { time(L) = 0 }")).isCloseTo(12 * 4 / 3.0, within(1e-6));
  }

  @Test
  void aFewOverlapsAreNoise() {
    log(100, c -> c % 25 == 0 ? "A 0-15 B 10-20 C 20-30" : "A 0-10 B 10-20 C 20-30");

    assertThat(clinic.ask(DISCOVER).number("regions")).isZero();
    assertThat(minutes("")).isCloseTo(30, within(1e-6));
  }

  @Test
  void stepsThatTakeTurnsAreNotParallel() {
    log(100, c -> c % 2 == 0 ? "S 0-1 A 1-11 B 11-21" : "S 0-1 B 1-11 A 11-21");

    assertThat(clinic.ask(DISCOVER).number("regions")).isZero();
  }

  @Test
  void findsRegionsInALogOfOneTimeForEachStep() {
    log(
        400,
        c -> {
          int b = 1 + random.nextInt(100);
          int d = 1 + random.nextInt(100);
          int last = Math.max(b, d) + 5;
          return "A 0-0 B %d-%d D %d-%d E %d-%d".formatted(b, b, d, d, last, last);
        });

    Clinic.Answer answer = clinic.ask(DISCOVER);

    assertThat(answer.number("regions")).isEqualTo(2);
    assertThat(answer.number("mean")).isCloseTo(answer.number("measuredMean"), withinPercentage(3));
    assertThat(answer.warnings()).contains("one time for each step");
  }

  @Test
  void everyCaseOfAnUnrulyLogReplays() {
    log(
        80,
        c ->
            IntStream.range(0, 1 + random.nextInt(8))
                .mapToObj(
                    i ->
                        "%c %d-%d"
                            .formatted(
                                'A' + random.nextInt(6), 10 * i, 10 * i + random.nextInt(14)))
                .collect(Collectors.joining(" ", "", " P 90-99 Q 90-95")));
    assertThat(clinic.ask(DISCOVER).number("fitness")).isEqualTo(1);

    clinic
        .session()
        .saveRecords("urn:wql:discovered:twin", clinic.session().records("urn:wql:log:w"));

    assertThat(clinic.ask("MEASURE cases OF twin USING RECORDS WHERE fits()").number("cases"))
        .isEqualTo(80);
  }

  @Test
  void aLogWithoutStructureGivesASmallModelWithItsMeanAndAWarning() {
    log(
        300,
        c ->
            IntStream.range(0, 30)
                .mapToObj(i -> "a%d %d-%d".formatted(random.nextInt(500), 10 * i, 10 * i + 5))
                .collect(Collectors.joining(" ")));

    assertThat(clinic.ask(DISCOVER).warnings()).contains("500 activities", "lead over one branch");

    assertThat(clinic.session().workflow("urn:wql:discovered:twin").transitions())
        .hasSizeLessThan(2500);
    assertThat(minutes("")).isCloseTo(295, within(1e-6));
  }

  /** A fifth of the cases wait 100 minutes at each of five steps, and the others 1. */
  private void logOfSlowAndFastCases() {
    log(
        200,
        c -> {
          int wait = c % 5 == 0 ? 100 : 1;
          return IntStream.range(0, 6)
              .mapToObj(
                  i ->
                      "%c %d-%d"
                          .formatted(i == 5 && c % 2 == 0 ? 'X' : 'A' + i, i * wait, i * wait))
              .collect(Collectors.joining(" "));
        });
    clinic.ask(DISCOVER);
  }

  @Test
  void longCasesStayLongThroughout() {
    logOfSlowAndFastCases();

    Clinic.Answer answer =
        clinic.ask("ESTIMATE median(time) AS p50, percentile(time, 90) AS p90 OF twin");

    assertThat(answer.rows()).containsExactly(Map.of("p50", 300.0, "p90", 30_000.0));
    assertThat(answer.info().get("measured")).isEqualTo(answer.rows().get(0));
    assertThat(
            clinic
                .ask("ESTIMATE percentile(time, 90) AS p90 OF twin WHERE { time(A -> B) *= 2 }")
                .number("p90"))
        .isEqualTo(36_000);
    assertThat(clinic.ask("ESTIMATE median(time) OF twin FROM B").warnings())
        .contains("drawn on its own");
  }

  @Test
  void rowsAndFactsKnowNothingOfClasses() {
    logOfSlowAndFastCases();

    assertThat(clinic.ask("ESTIMATE probability, compact(path) OF twin").rows()).hasSize(2);
    Clinic.Answer visits =
        clinic.ask("ESTIMATE node, visits OF twin WHERE { probability(E -> X) = 0.9 }");
    assertThat(visits.rows()).hasSize(9);
    assertThat(visits.by("node", "visits").get("X")).isCloseTo(0.9, within(1e-6));
  }

  @Test
  void aLoopKeepsItsCountAndObeysANewProbability() {
    log(50, c -> "A 0-10 B 10-20 A 20-30 B 30-40 A 40-50");
    clinic.ask(DISCOVER);

    assertThat(clinic.ask("ESTIMATE percentile(time, 90) AS p90 OF twin").number("p90"))
        .isEqualTo(3000);
    for (double again : new double[] {0, 0.5, 0.8}) {
      assertThat(minutes("WHERE { probability(A -> B) = " + again + " }"))
          .isCloseTo(10 + 20 * again / (1 - again), withinPercentage(0.1));
    }
  }

  @Test
  void aPoolThatMultitasksKeepsItsObservedWaitsAndWarnsOfStaffing() {
    StringBuilder csv = new StringBuilder("case,activity,resource,start,end\n");
    for (int c = 0, start = 0; c < 300; c++, start += random.nextInt(20)) {
      csv.append(
          "%d,Open,,%d,%d%n%d,Work,Ann,%d,%d%n"
              .formatted(c, start, start, c, start + 30, start + 90));
    }
    clinic
        .session()
        .load(
            "w.csv",
            csv.toString().getBytes(StandardCharsets.UTF_8),
            Map.of("dateFormat", "minutes"));

    assertThat(clinic.ask(DISCOVER).warnings()).contains("could not be reproduced", "Ann");

    assertThat(minutes("UNDER LOAD")).isCloseTo(90, withinPercentage(1));
    assertThat(clinic.ask("ESTIMATE time OF twin UNDER LOAD").info().get("measured"))
        .isEqualTo(Map.of("time", 5400.0));
    assertThat(
            clinic
                .ask("ESTIMATE time OF twin UNDER LOAD WHERE { RESOURCE FOR Work += 1 }")
                .warnings())
        .contains("does not show what its staffing does");
    assertThat(clinic.ask("ESTIMATE time OF twin").warnings()).isEqualTo("[]");
  }

  @Test
  void aModelThatMissesItsLogSaysSoWithEveryEstimate() {
    log(7, c -> c < 4 ? "A 0-0 B 1-1 C 2-2 D 3-3" : "A 0-0 B 100-100 C 200-200 D 300-300");

    assertThat(clinic.ask(DISCOVER).warnings()).contains("more than 20%", "the median is");
    assertThat(clinic.ask("ESTIMATE time OF twin").warnings())
        .contains("From DISCOVER: The model differs");
  }

  @Test
  void aHoldoutShowsThatTheProcessChanged() {
    log(50, c -> c < 40 ? "A 0-10 B 10-20" : c < 45 ? "A 0-10 B 30-40" : "A 0-10 C 30-40");

    Clinic.Answer answer = clinic.ask(DISCOVER + " OPTIONS { holdout = 20% }");

    assertThat(answer.number("measuredMean")).isEqualTo(24 * 60);
    assertThat(answer.info().get("holdout"))
        .asInstanceOf(org.assertj.core.api.InstanceOfAssertFactories.MAP)
        .containsEntry("cases", 10L)
        .containsEntry("fitness", 0.5)
        .containsEntry("mean", 1200.0)
        .containsEntry("measuredMean", 2400.0);
    assertThat(answer.warnings()).contains("misses the later ones");
  }

  @Test
  void readsOnlyTheChosenRecords() {
    log(20, c -> c < 10 ? "A 0-10" : "A 0-30");

    clinic.ask(DISCOVER + " USING RECORDS WHERE age >= 10");

    assertThat(minutes("")).isEqualTo(30);
    assertThat(clinic.ask("ESTIMATE time OF twin").info()).doesNotContainKey("measured");
  }

  @Test
  void keepsADrawnStructure() {
    clinic.drawRegions(0.5);
    log(40, c -> "A 0-5 B 7-10 D 7-20 C 10-12 E 25-30");

    Clinic.Answer answer = clinic.ask(DISCOVER + " OPTIONS { structure = keep }");

    assertThat(answer.number("states")).isEqualTo(14);
    assertThat(answer.number("fitness")).isEqualTo(1);
    assertThat(minutes("")).isCloseTo(30, within(1e-6));
    assertThat(minutes("WHERE { time(D) = 0 }")).isCloseTo(22, within(1e-6));
  }

  @Test
  void replacesOnlyItsOwnWorkflowAndKeepsItsRecords() {
    log(10, c -> "A 0-10");
    clinic.ask(DISCOVER + "; CREATE RECORD mine OF twin");
    assertThat(clinic.ask(DISCOVER).warnings()).doesNotContain("undid");
    clinic.ask("SET time(A OF twin) = 1 h");

    assertThat(clinic.ask(DISCOVER).warnings()).contains("undid the changes");

    assertThat(minutes("")).isEqualTo(10);
    assertThat(clinic.ask("SHOW RECORDS OF twin").rows()).hasSize(1);
    assertRefused(
        "DISCOVER w FROM w", ErrorCode.DUPLICATE_NAME, "replaces only a workflow that it made");
  }

  @Test
  void refusesBadInputAndStoresNothing() {
    log(2, c -> "A 0-10");
    clinic.ask("CREATE WORKFLOW empty");

    assertRefused("DISCOVER twin FROM empty", ErrorCode.VALUE, "needs finished cases");
    assertRefused(DISCOVER + " USING RECORDS WHERE age > 9", ErrorCode.VALUE, "among the chosen");
    assertRefused(DISCOVER + " OPTIONS { holdout = 1% }", ErrorCode.OPTION, "each side needs");
    assertRefused(DISCOVER + " OPTIONS { holdout = 100% }", ErrorCode.OPTION, "a share below 100%");
    assertRefused(DISCOVER + " OPTIONS { structure = flat }", ErrorCode.OPTION, "discover or keep");
    assertRefused(
        DISCOVER + " OPTIONS { method = exact }", ErrorCode.OPTION, "no option \"method\"");
    assertRefused(DISCOVER + " LIMIT 1", ErrorCode.SYNTAX, "takes no LIMIT");
    assertThat(clinic.ask("SHOW WORKFLOWS").rows()).hasSize(2);
  }
}

package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** RESUME on a log as it stood at an instant. Its times are minutes since 1970. */
class ResumeAsOfTest {
  private static final String AT_100 = " AS OF \"1970-01-01 01:40\"";
  private static final List<String> FINISHED =
      List.of("a 1: A 0-1 B 11-21", "b 1: A 0-1 B 31-61", "c 1: A 0-1 B 51-61");

  private final Clinic clinic = new Clinic();

  private static Map<String, Double> remainingMinutes(
      Clinic clinic, String clauses, String... running) {
    clinic.log(Stream.concat(FINISHED.stream(), Stream.of(running)).toArray(String[]::new));
    return clinic
        .ask("ESTIMATE record, time / 60 AS minutes OF w RESUME ALL RECORDS " + clauses + AT_100)
        .by("record", "minutes");
  }

  @Test
  void eachCaseHasItsOwnIdleTime() {
    Map<String, Double> minutes =
        remainingMinutes(
            clinic,
            "",
            "fresh 1: A 99-100 B 500-501",
            "idle 1: A 59-60 B 500-501",
            "busy 1: A 30-31 B 81-900");
    // Waits take 10, 30 or 50 minutes, and B takes 10, 10 or 30.
    assertThat(minutes).containsOnlyKeys("fresh", "idle", "busy");
    assertThat(minutes.get("fresh")).isCloseTo(30 + 50 / 3.0, within(1e-6));
    assertThat(minutes.get("idle")).isCloseTo(10 + 50 / 3.0, within(1e-6));
    assertThat(minutes.get("busy")).isCloseTo(30 - 19, within(1e-6));
  }

  @Test
  void nothingLaterIsLearned() {
    Map<String, Double> one = remainingMinutes(clinic, "", "x 1: A 80-81 B 101-102");
    Map<String, Double> other =
        remainingMinutes(
            new Clinic(), "", "x 1: A 80-81 C 900-999 B 2000-2001", "y 1: A 101-102 C 103-104");
    assertThat(one).containsOnlyKeys("x").isEqualTo(other);
  }

  @Test
  void aConditionChoosesAmongTheOpenCases() {
    assertThat(
            remainingMinutes(
                clinic,
                "WHERE age > 70 and idle < 30 min",
                "x 80: A 80-81 B 200-201",
                "y 80: A 60-61 B 200-201",
                "z 20: A 80-81 B 200-201"))
        .containsOnlyKeys("x");
  }

  @Test
  void aStepUnderWayInARegionIsConditionedOnItsOwnStart() {
    clinic.drawRegions(0);
    clinic.log("x 1: A 80-81 B 81-91 D 90-140 C 95-130 E 140-141");
    // C has 15 of its 20 minutes left and D 15 of its 25, and then E takes 2.
    assertThat(clinic.minutes("RESUME RECORD x" + AT_100)).isCloseTo(17, within(1e-9));
  }

  @Test
  void aVariableIsKnownOnlyOnceAStepHasBroughtIt() {
    clinic
        .session()
        .load(
            "w.csv",
            "case,activity,timestamp,finding\n1,A,2021-01-01 10:00,\n1,B,2021-01-01 12:00,flu\n1,C,2021-01-01 14:00,\n2,B,2021-01-01 09:00,cold\n"
                .getBytes(StandardCharsets.UTF_8));
    String query =
        "MEASURE finding OF w AS OF \"2021-01-01 %d:00\" USING OPEN RECORDS GROUP BY record";
    assertThat(clinic.ask(query.formatted(11)).rows().get(0)).containsEntry("finding", null);
    assertThat(clinic.ask(query.formatted(13)).rows().get(0)).containsEntry("finding", "flu");
  }
}

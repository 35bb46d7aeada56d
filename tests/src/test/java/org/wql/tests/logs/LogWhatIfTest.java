package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.tests.language.Restatement;

/** What facts and chosen records do to workflows that come from logs. */
class LogWhatIfTest {
  private final Clinic clinic = new Clinic();

  /** Cases whose next step depends on what they have seen. Under an odd seed some are open. */
  private void generate(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<String> cases = new ArrayList<>();
    for (int number = 0; number < 120; number++) {
      StringBuilder written = new StringBuilder(number + " " + (20 + number) + ": A 0-1");
      Set<Character> seen = new HashSet<>();
      int now = 1;
      do {
        char activity = (char) ('B' + random.nextInt(seen.contains('B') ? 3 : 2));
        seen.add(activity);
        int start = now + random.nextInt(5 * seen.size());
        now = start + 1 + random.nextInt(4);
        written.append(" %s %d-%d".formatted(activity, start, now));
      } while (random.nextInt(seen.size() + 3) < 3);
      cases.add(
          written + (seed % 2 == 1 && number % 4 == 0 ? "" : " Z %d-%d".formatted(now, now + 1)));
    }
    clinic.log(Map.of("endsWith", "Z"), cases.toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3})
  void restatingAnInputChangesNothing(long seed) {
    generate(seed);
    clinic.ask("SET time(C) = exponential(2 min), cost(B) = 5");
    for (String clauses :
        List.of(
            "",
            "FROM B TO D",
            "TO C USING RECORDS WHERE age > 30",
            "OPTIONS { history = set }",
            "FROM C USING ALL RECORDS OPTIONS { observed = mean }",
            "RESUME RECORD 4")) {
      assertThat(Restatement.check(clinic.session(), "OF w " + clauses)).isGreaterThan(8);
    }
  }

  @Test
  void restatingAnInputOfAWorkflowWithClassesOfCasesChangesNothing() {
    generate(0);
    clinic.ask("DISCOVER model FROM w");
    assertThat(Restatement.check(clinic.session(), "OF model")).isGreaterThan(3);
    assertThat(Restatement.check(clinic.session(), "OF model FROM B")).isGreaterThan(3);
  }

  @ParameterizedTest
  @CsvSource({
    "B, B, 0.9",
    "B, B, 0.01",
    "C, D, 0.05",
    "C, D, 0.8",
    "C, Z, 1",
    "B, C, 0",
    "A, B, 0.999"
  })
  void withHistoryTheOverallShareIsTheOneGiven(String source, String target, double share) {
    generate(0);
    String clauses =
        " OF w WHERE { probability(%s -> %s) = %s, probability(D -> B) = 0.4, probability(D -> Z) = 0.25 } OPTIONS { history = set }"
            .formatted(source, target, share);
    Clinic.Answer transitions = clinic.ask("ESTIMATE edge, visits" + clauses);
    Map<String, Double> taken = transitions.by("edge", "visits");
    Map<String, Double> left = clinic.ask("ESTIMATE node, visits" + clauses).by("node", "visits");
    assertThat(transitions.warnings()).isEqualTo("[]");
    assertThat(taken.getOrDefault(source + " -> " + target, 0.0) / left.get(source))
        .isCloseTo(share, within(1e-7));
    assertThat(taken.get("D -> B") / left.get("D")).isCloseTo(0.4, within(1e-7));
    assertThat(taken.get("D -> Z") / left.get("D")).isCloseTo(0.25, within(1e-7));
  }

  @Test
  void theOddsOfEveryHistoryMoveAlike() {
    // After X the odds of Y are 1:1, and without it 1:3. Tripled they are 3:1 and 1:1, or 5 of 8.
    clinic.log(
        "1 0: X 0-1 M 1-2 Y 2-3",
        "2 0: X 0-1 M 1-2 Y 2-3",
        "3 0: X 0-1 M 1-2 N 2-3",
        "4 0: X 0-1 M 1-2 N 2-3",
        "5 0: M 1-2 Y 2-3",
        "6 0: M 1-2 N 2-3",
        "7 0: M 1-2 N 2-3",
        "8 0: M 1-2 N 2-3");
    assertThat(
            clinic
                .ask("ESTIMATE reach OF w FROM X TO Y WHERE { probability(M -> Y) = 0.625 }")
                .number("reach"))
        .isCloseTo(0.75, within(1e-9));
  }

  @Test
  void aSmallMoveOfAnInputLeavesTheBaselineBetweenLowAndHigh() {
    generate(2);
    Clinic.Answer answer = clinic.ask("SENSITIVITY time OF w FROM B TO D BY 1%");
    double base = (Double) answer.info().get("base");
    assertThat(answer.rows())
        .hasSizeGreaterThan(20)
        .allSatisfy(
            row ->
                assertThat(((Double) row.get("low") - base) * ((Double) row.get("high") - base))
                    .isLessThan(1e-9));
  }

  @Test
  void scalingAStepWithoutTimePointsToItsTransitions() {
    clinic.log("1 0: A 0-0 B 10-10 C 30-30");
    assertThat(clinic.ask("ESTIMATE time OF w WHERE { time(B) *= 0.7 }").warnings())
        .contains("has no effect, since the time lies on the transitions. time(* -> \"B\")");
    assertThat(clinic.ask("ESTIMATE time OF w WHERE { time(*) *= 0.7 }").warnings())
        .contains("time(* -> *)");
    assertThat(clinic.minutes("WHERE { time(* -> B) *= 0.5 }")).isCloseTo(25, within(1e-9));
    assertThat(clinic.minutes("WHERE { time(B -> *) *= 0.5 }")).isCloseTo(20, within(1e-9));
  }

  @Test
  void aDrawnWorkflowKeepsTheSpreadOfLoggedSteps() {
    clinic.drawRegions(0);
    clinic.log(
        "1 0: A 0-0 B 0-10 D 0-10 C 10-10 E 10-10", "2 0: A 0-0 B 0-10 D 0-30 C 10-10 E 30-30",
        "3 0: A 0-0 B 0-30 D 0-10 C 30-30 E 30-30", "4 0: A 0-0 B 0-30 D 0-30 C 30-30 E 30-30");
    Clinic.Answer answer =
        clinic.ask("ESTIMATE time, percentile(time, 90) AS late OF w USING ALL RECORDS");
    assertThat(answer.number("time")).isCloseTo(25 * 60, within(1e-6));
    assertThat(answer.number("late")).isCloseTo(30 * 60, within(1e-6));
    assertThat(answer.info().get("measured")).isEqualTo(Map.of("time", 1500.0, "late", 1800.0));
    assertThat(clinic.minutes("USING ALL RECORDS OPTIONS { observed = mean }"))
        .isCloseTo(20, within(1e-9));
  }

  @Test
  void aPercentileOfStatedValuesSaysThatTheyAreAveraged() {
    clinic.drawRegions(0);
    clinic.ask("CREATE RECORD a OF w { time(A) = 1 }; CREATE RECORD b OF w { time(A) = 99 }");
    assertThat(clinic.ask("ESTIMATE median(time) OF w USING ALL RECORDS").warnings())
        .contains("observed = distribution");
  }
}

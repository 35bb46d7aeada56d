package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DiscoveredTest {
  /**
   * Cases that came by A get from M to X in 10 minutes, and those that came by B in 100 or never.
   */
  private static final String[] TWO_ROUTES = {
    "1 80: A 0-0 M 5-5 X 15-15",
    "2 85: A 0-0 M 5-5 X 15-15",
    "3 30: B 0-0 M 5-5 X 105-105",
    "4 35: B 0-0 M 5-5 Y 6-6"
  };

  private final Clinic clinic = new Clinic();

  static LongStream seeds() {
    return LongStream.range(0, 8);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theEstimateIsTheMeanOfTheLogEvenWhereStepsOverlap(long seed) {
    Random random = new Random(seed);
    String[] cases = new String[20];
    Map<String, Double> counts = new HashMap<>();
    double minutes = 0;
    double cost = 0;
    for (int i = 0; i < cases.length; i++) {
      StringBuilder steps = new StringBuilder(i + " 50:");
      int last = 0;
      for (int start = 0, left = 1 + random.nextInt(8);
          left > 0;
          left--, start += random.nextInt(20)) {
        String activity = String.valueOf((char) ('A' + random.nextInt(5)));
        int end = start + random.nextInt(30);
        steps.append(" %s %d-%d".formatted(activity, start, end));
        counts.merge(activity, 1.0 / cases.length, Double::sum);
        cost += end - start;
        last = Math.max(last, end);
      }
      cases[i] = steps.toString();
      minutes += last;
    }
    clinic.log(cases);

    for (String clauses : List.of("", "USING ALL RECORDS", "OPTIONS { history = set }")) {
      Clinic.Answer total = clinic.ask("ESTIMATE time, cost OF w " + clauses);
      assertThat(total.number("time")).isCloseTo(60 * minutes / cases.length, within(1e-6));
      assertThat(total.number("cost")).isCloseTo(cost / cases.length, within(1e-6));
    }
    for (String statement : List.of("ESTIMATE", "MEASURE")) {
      Map<String, Double> visits =
          clinic.ask(statement + " node, visits OF w").by("node", "visits");
      counts.forEach(
          (activity, count) -> assertThat(visits.get(activity)).isCloseTo(count, within(1e-9)));
    }
  }

  @Test
  void nothingIsSteered() {
    clinic.log(TWO_ROUTES);
    Clinic.Answer answer = clinic.ask("ESTIMATE time OF w FROM M TO X");
    assertThat(answer.number("time")).isCloseTo(40 * 60, within(1e-6));
    assertThat((Double) answer.info().get("reach")).isCloseTo(0.75, within(1e-12));
  }

  @Test
  void aStateRemembersTheActivitiesSeenSoFar() {
    clinic.log(TWO_ROUTES);
    assertThat(clinic.minutes("FROM A TO X")).isCloseTo(15, within(1e-9));
    assertThat(clinic.minutes("FROM A TO X OPTIONS { history = none }"))
        .isCloseTo(45, within(1e-9));
    assertThat(clinic.ask("ESTIMATE node, visits OF w FROM M TO X, Y").by("node", "visits"))
        .isEqualTo(Map.of("M", 1.0, "X", 0.75, "Y", 0.25));
  }

  @Test
  void factsApplyToEveryPairOfTheirState() {
    clinic.log(TWO_ROUTES);
    assertThat(clinic.minutes("FROM M TO X WHERE { time(M -> X) *= 0.5 time(X) = 1 min }"))
        .isCloseTo(21, within(1e-9));
    assertThat(clinic.minutes("FROM A TO Y WHERE { M -> Y }")).isCloseTo(6, within(1e-9));
  }

  @Test
  void chosenRecordsBringTheirProbabilitiesAndDistributions() {
    clinic.log(TWO_ROUTES);
    Clinic.Answer young =
        clinic.ask("ESTIMATE time, stddev(time) AS sd OF w USING RECORDS WHERE age < 50");
    assertThat(young.number("time")).isCloseTo(55.5 * 60, within(1e-6));
    assertThat(young.number("sd")).isCloseTo(49.5 * 60, within(1e-6));
  }

  @Test
  void theMeasuredAnswerStandsBesideTheEstimate() {
    clinic.log(TWO_ROUTES);
    Clinic.Answer close = clinic.ask("ESTIMATE time OF w FROM A TO X");
    Clinic.Answer far = clinic.ask("ESTIMATE time OF w FROM A TO X OPTIONS { history = none }");
    assertThat(((Map<?, ?>) far.info().get("measured")).get("time")).isEqualTo(900.0);
    assertThat(far.warnings()).contains("20%");
    assertThat(close.warnings()).doesNotContain("20%");
  }
}

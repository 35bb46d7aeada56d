package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.result.Result;

/** Published figures and closed forms. */
class KnownFiguresTest {
  private final Session session = new Session();

  private double figure(String query) {
    return (double) session.values(query).get(0).get(0);
  }

  private void addLoop() {
    session.lines(
        """
        CREATE WORKFLOW loop
        ADD Initial "start", Simple "A", Branch "B", Final "end", edge(start, A), edge(A, B), edge(B, A), edge(B, end) TO loop
        SET cost(A) = 10""");
  }

  /** Regions whose step takes its number plus one seconds, and is redone with the given chances. */
  private void addReworkRegions(double... rework) {
    StringBuilder script =
        new StringBuilder(
            "CREATE WORKFLOW w ADD Initial s, Composite P, Final e, edge(s, P), edge(P, e) TO w\n");
    for (int region = 0; region < rework.length; region++) {
      script.append(
          """
          ADD Region r#, Initial i#, Simple A#, Final f#, edge(i#, A#), edge(A#, A#, %s), edge(A#, f#) TO w
          SET P AS PARENT FOR r# SET r# AS PARENT FOR i#, A#, f# SET time(A#) = %d
          """
              .formatted(rework[region], region + 1)
              .replace("#", "" + region));
    }
    session.lines(
        script
            .toString()
            .replaceAll("(Initial|Composite|Final|Region|Simple) (\\w+)", "$1 \"$2\""));
  }

  @Test
  void thePapersLoopConvergesAsPublished() {
    addLoop();
    assertThat(figure("ESTIMATE cost OF loop")).isEqualTo(20);
    assertThat(1 - figure("ESTIMATE cost OF loop OPTIONS { maxPaths = 10 }") / 20)
        .isCloseTo(5.86e-3, within(0.005e-3));
    assertThat(1 - figure("ESTIMATE cost OF loop OPTIONS { maxPaths = 25 }") / 20)
        .isCloseTo(4.02e-7, within(0.005e-7));
  }

  @Test
  void aLoopThatAlmostNeverExitsKeepsItsDigits() {
    addLoop();
    String facts = " OF loop WHERE { probability(B -> A) = 0.999999999999 }";
    assertThat(figure("ESTIMATE cost" + facts)).isCloseTo(1e13, withinPercentage(1e-10));
    assertThat(figure("ESTIMATE stddev(cost)" + facts)).isCloseTo(1e13, withinPercentage(1e-8));
  }

  @Test
  void tenRegionsWithReworkKeepTheirDigits() {
    double[] rework = IntStream.range(0, 10).mapToDouble(region -> (12 - region) / 20.0).toArray();
    addReworkRegions(rework);
    double mean = 0;
    double square = 0;
    for (int second = 0; second < 5000; second++) {
      double allDone = 1;
      for (int region = 0; region < rework.length; region++) {
        allDone *= 1 - Math.pow(rework[region], Math.floorDiv(second, region + 1));
      }
      mean += 1 - allDone;
      square += (2 * second + 1) * (1 - allDone);
    }
    Result result = session.run("ESTIMATE time, stddev(time) OF w");
    List<Object> row = result.rows().next().values();
    assertThat((double) row.get(0)).isCloseTo(mean, withinPercentage(1e-9));
    assertThat((double) row.get(1))
        .isCloseTo(Math.sqrt(square - mean * mean), withinPercentage(1e-9));
    assertThat(result.info().get()).containsEntry("method", "exact").doesNotContainKey("bounds");
  }

  @Test
  void aRegionThatAlmostNeverEndsIsExactBesideAnother() {
    addReworkRegions(0.999999999999, 0.5);
    assertThat(figure("ESTIMATE time OF w")).isCloseTo(1e12, withinPercentage(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time | 90",
        "stddev(time) | 67.08203932499369",
        "probability(time <= 120) | 0.7476450724155088",
        "percentile(time, 90) | 178.18434034"
      })
  void boundsHoldTheMaximumOfTwoExponentials(String column, double truth) {
    addReworkRegions(0, 0);
    Result result =
        session.run(
            "ESTIMATE "
                + column
                + " AS x OF w WHERE { time(A0) = exponential(60), time(A1) = exponential(60) }");
    double value = (double) result.rows().next().values().get(0);
    double bound = (double) ((Map<?, ?>) result.info().get().get("bounds")).get("x");
    assertThat(value).isCloseTo(truth, within(bound));
    assertThat(bound).isLessThanOrEqualTo(0.001 * truth);
  }

  @Test
  void aSmallDeviationSurvivesALargeMean() {
    addLoop();
    assertThat(figure("ESTIMATE stddev(time) OF loop WHERE { B -> end, time(A) = normal(1e9, 1) }"))
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void aCountedLoopOfBranchesIsSearchedWithoutTryingEveryPrefix() {
    session.lines(
        """
        CREATE WORKFLOW w
        ADD Initial "s", Branch "A", "B", Simple "L", "R", Final "e", edge(s, A), edge(A, L), edge(A, R), edge(L, B), edge(R, B), edge(B, A), edge(B, e) TO w""");
    assertThat(
            session.values(
                "ESTIMATE probability(path) OF w WHERE { B -> A (1-59), B -> e (60-*) }"))
        .hasSize(2000)
        .containsOnly(List.of(Math.pow(0.5, 60)));
  }
}

package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.wql.tests.bpmn.Drawing.timer;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Timers and events that race distributions, against closed forms and against tokens. */
class ContinuousRacesTest {
  private static final double E2 = Math.exp(-2);

  private final Desk desk = new Desk();

  /** S has a timer of two seconds, which leads to Late. */
  private void timed(Drawing inside) {
    desk.load(
        "w.bpmn",
        Drawing.of()
            .subProcess("S", inside)
            .boundary("T", "S", true, timer("PT2S"))
            .chain("start > S > end")
            .chain("T > Late > end2")
            .xml());
  }

  private Answer exact(String columns, String facts) {
    return desk.ask(
        "ESTIMATE %s WHERE { %s } OPTIONS { method = exact }".formatted(columns, facts));
  }

  private static void assertHolds(Answer answer, String column, double truth) {
    Object bound = ((Map<?, ?>) answer.info().getOrDefault("bounds", Map.of())).get(column);
    double allowed = bound == null ? 1e-9 * truth : (Double) bound;
    assertThat(answer.number(column)).as(column).isCloseTo(truth, within(allowed));
    assertThat(allowed).as(column).isLessThan(0.001 * truth);
  }

  @Test
  void aTimerOnOneTask() {
    timed(Drawing.of("start1 > A > end1"));
    Answer answer =
        exact(
            "time, cost, stddev(time), stddev(cost), median(time), probability(time > 1), percentile(cost, 90) OF w",
            "time(A) = exponential(1), cost(A) = 3, cost(Late) = 10");
    assertHolds(answer, "time", 1 - E2);
    assertHolds(answer, "cost", 3 + 10 * E2);
    assertHolds(answer, "stddev(time)", Math.sqrt(2 - 6 * E2 - Math.pow(1 - E2, 2)));
    assertHolds(answer, "stddev(cost)", 10 * Math.sqrt(E2 * (1 - E2)));
    assertHolds(answer, "median(time)", Math.log(2));
    assertHolds(answer, "probability(time > 1)", Math.exp(-1));
    assertHolds(answer, "percentile(cost, 90)", 13);
  }

  @Test
  void pathsSayThatTheyRaceOnMeans() {
    timed(Drawing.of("start1 > A > end1"));
    String paths =
        "ESTIMATE probability, path OF w WHERE { time(A) = %s, time(Late) = exponential(1) }";
    assertThat(desk.ask(paths.formatted("exponential(1)")).is("probability", 1).warnings())
        .contains("Paths use the mean time of \"A\" in a race");
    assertThat(desk.ask(paths.formatted("1")).warnings()).doesNotContain("race");
  }

  @Test
  void aCutKeepsTheStepsThatHaveStarted() {
    timed(Drawing.of("start1 > A > B > end1"));
    String facts = "time(A) = exponential(1), time(B) = exponential(1), cost(B) = 5";
    assertHolds(exact("time OF w", facts), "time", 2 - 4 * E2);
    assertHolds(exact("cost OF w", facts), "cost", 5 * (1 - E2));
    assertThat(exact("state, probability OF w", facts).byFirstColumn().get("Late"))
        .isCloseTo(3 * E2, within(1e-11));
    assertThat(exact("state, time OF w", facts).byFirstColumn().get("B"))
        .isCloseTo(1 - 3 * E2, within(1e-11));
  }

  /** Rounds of exponential length are a Poisson process, so the loop's own time is exponential. */
  @Test
  void aTimerOnALoop() {
    timed(Drawing.of("start1 > xor1 > A > xor2 > xor1", "xor2 > end1"));
    String facts = "time(A) = exponential(0.25), cost(A) = 1, probability(xor2 -> xor1) = 0.75";
    Answer answer = exact("time, cost OF w", facts);
    assertHolds(answer, "time", 1 - E2);
    assertHolds(answer, "cost", 1 + 3 * (1 - E2));
  }

  @Test
  void aTimerOnParallelTasks() {
    timed(Drawing.of("start1 > and1 > A > and2 > end1", "and1 > B > and2"));
    assertHolds(
        exact("time OF w", "time(A) = uniform(0, 4), time(B) = uniform(0, 4)"),
        "time",
        2 - 8.0 / 48);
  }

  @Test
  void aRareTimeoutHasABoundOrIsDeclined() {
    timed(Drawing.of("start1 > A > end1"));
    String question = "time, reach OF w TO Late GIVEN REACHED";
    assertHolds(exact(question, "time(A) = exponential(0.2), time(Late) = 1"), "time", 3);
    assertThat(
            desk.error(
                "ESTIMATE "
                    + question
                    + " WHERE { time(A) = exponential(0.05) } OPTIONS { method = exact }"))
        .contains("too improbable");
  }

  /** The same diagram runs with tokens, which share no code with the exact solver. */
  @ParameterizedTest
  @MethodSource("seeds")
  void generatedDiagramsAgreeWithTokens(long seed) {
    RandomDiagram diagram = new RandomDiagram(seed);
    desk.load("nested.bpmn", diagram.drawing().xml());
    desk.load("crossed.bpmn", diagram.drawing().crossed().xml());
    List<String> shapes =
        List.of(
            "lognormal(#, 1)",
            "uniform(0.5, #)",
            "exponential(#)",
            "#",
            "normal(#, 0.3)",
            "triangular(0, #, 6)",
            "gamma(#, 0.8)");
    Random random = new Random(seed);
    String facts =
        Pattern.compile("(time\\(\"\\w+\"\\) = )(\\d)")
            .matcher(diagram.facts())
            .replaceAll(
                found ->
                    found.group(1)
                        + shapes.get(random.nextInt(shapes.size())).replace("#", found.group(2)));
    for (String columns : List.of("time, cost", "state, visits, time")) {
      Answer exact =
          desk.ask(
              "ESTIMATE %s OF nested WHERE { %s } OPTIONS { method = exact, precision = 0.002 }"
                  .formatted(columns, facts));
      Answer tokens =
          desk.ask(
              "ESTIMATE %s OF crossed WHERE { %s } OPTIONS { samples = %d }"
                  .formatted(columns, facts, Integer.getInteger("samples", 4000)));
      for (String column : columns.replace("state, ", "").split(", ", -1)) {
        Map<String, Double> simulated = byState(tokens, column);
        byState(exact, column)
            .forEach(
                (state, value) ->
                    assertThat(simulated.getOrDefault(state, 0.0))
                        .as("%s of %s", column, state)
                        .isCloseTo(
                            value,
                            within(
                                2 * halfWidth(tokens, column) + halfWidth(exact, column) + 1e-6)));
      }
    }
  }

  /** Those of the first diagrams that have a timer. */
  static LongStream seeds() {
    return LongStream.range(0, 1000)
        .filter(seed -> new RandomDiagram(seed).drawing().xml().contains("timeDuration"))
        .limit(Long.getLong("diagrams", 8));
  }

  private static Map<String, Double> byState(Answer answer, String column) {
    Map<String, Double> values = new HashMap<>();
    for (int row = 0; row < answer.rows().size(); row++) {
      values.merge(
          answer.rows().get(row).get(0) instanceof String state ? state : "all",
          (Double) answer.column(column).get(row),
          Double::sum);
    }
    return values;
  }

  private static double halfWidth(Answer answer, String column) {
    if (((Map<?, ?>) answer.info().getOrDefault("intervals", Map.of())).get(column)
        instanceof List<?> ends) {
      return ((Double) ends.get(1) - (Double) ends.get(0)) / 2;
    }
    return ((Map<?, ?>) answer.info().getOrDefault("bounds", Map.of())).get(column)
            instanceof Double bound
        ? bound
        : 0;
  }
}

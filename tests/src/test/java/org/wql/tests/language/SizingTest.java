package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.result.Result;

/**
 * SIZE against trying every plan. Three M/M/c queues in a row each wait as Erlang's formula says.
 */
class SizingTest {
  private static final double RATE = 30.0 / 3600;
  private static final double[] SERVICE = {200, 300, 100};
  private static final int MOST = 9;

  private final Session session = new Session();

  SizingTest() {
    session.run(
        """
        CREATE WORKFLOW line
        ADD Initial "in", Final "out", Simple "A", "B", "C", edge("in", A), edge(A, B), edge(B, C), edge(C, "out") TO line
        ALTER WORKFLOW line { ARRIVALS = 30 PER h  RESOURCE P = 1  RESOURCE Q = 8  RESOURCE R = 0 + 2  A NEEDS P  B NEEDS Q  C NEEDS R
          time(A) = exponential(200)  time(B) = exponential(300)  time(C) = exponential(100) }
        """);
  }

  private static Stream<List<Integer>> plans(int most) {
    return IntStream.range(0, most * most * most)
        .mapToObj(i -> List.of(1 + i % most, 1 + i / most % most, 1 + i / most / most));
  }

  private static double waiting(List<Integer> plan) {
    return IntStream.range(0, 3)
        .mapToDouble(i -> QueueingFormulas.erlangWait(RATE, SERVICE[i], plan.get(i)))
        .sum();
  }

  private static int cost(List<Integer> plan, int... pay) {
    return IntStream.range(0, 3).map(i -> plan.get(i) * Math.max(1, pay[i])).sum();
  }

  private List<Integer> sized(String query) {
    return session.values(query).stream().map(row -> ((Long) row.get(1)).intValue()).toList();
  }

  private static String paid(int... pay) {
    return "RESOURCE P COSTS %d PER h  RESOURCE Q COSTS %d PER h  RESOURCE R COSTS %d PER h"
        .formatted(pay[0], pay[1], pay[2]);
  }

  @ParameterizedTest
  @CsvSource({
    "10, 25, 40, 105",
    "40, 25, 10, 105",
    "50, 5, 20, 85",
    "0, 0, 0, 40",
    "7, 60, 11, 520"
  })
  void itFindsThePlanThatTheFormulasMakeCheapest(int first, int second, int third, double limit) {
    int[] pay = {first, second, third};
    int least =
        plans(MOST)
            .filter(plan -> waiting(plan) <= limit)
            .mapToInt(plan -> cost(plan, pay))
            .min()
            .orElseThrow();

    List<Integer> plan =
        sized(
            "SIZE RESOURCE P, Q, R OF line UNDER LOAD WHERE { %s } SO THAT waiting <= %s OPTIONS { precision = 0.04 }"
                .formatted(paid(pay), limit));

    assertThat(waiting(plan)).isLessThanOrEqualTo(limit);
    assertThat(cost(plan, pay)).isEqualTo(least);
  }

  /**
   * With fixed times no noise comes in, so every plan can be estimated. A step needs two resources.
   */
  @ParameterizedTest
  @CsvSource({"10, 25, 40, 400", "40, 5, 10, 250", "3, 30, 20, 100"})
  void itFindsThePlanThatEstimatingEveryPlanMakesCheapest(
      int first, int second, int third, double limit) {
    int[] pay = {first, second, third};
    String question =
        "OF line UNDER LOAD FOR 12 CASES OPTIONS { samples = 2 } WHERE { ARRIVALS = EVERY 1 min  time(A) = 200  time(B) = 170  time(C) = 100"
            + "  B NEEDS Q AND P  C NEEDS R OR Q  "
            + paid(pay);
    int least =
        plans(7)
            .flatMap(
                plan ->
                    plan.get(2) == 1
                        ? Stream.of(plan, List.of(plan.get(0), plan.get(1), 0))
                        : Stream.of(plan))
            .sorted(Comparator.comparingInt(plan -> cost(plan, pay)))
            .filter(
                plan ->
                    (Double)
                            session
                                .values(
                                    "ESTIMATE waiting %s  RESOURCE P = %d  RESOURCE Q = %d  RESOURCE R = %d }"
                                        .formatted(question, plan.get(0), plan.get(1), plan.get(2)))
                                .get(0)
                                .get(0)
                        <= limit)
            .mapToInt(plan -> cost(plan, pay))
            .findFirst()
            .orElseThrow();

    assertThat(
            cost(
                sized(
                    "SIZE RESOURCE P, Q, R %s } SO THAT waiting <= %s".formatted(question, limit)),
                pay))
        .isEqualTo(least);
  }

  @Test
  void itWarnsWhereNoiseCannotTellTwoPlansApart() {
    Result result =
        session.run(
            "SIZE RESOURCE P OF line UNDER LOAD SO THAT waiting <= %s OPTIONS { precision = 0.1 }"
                .formatted(waiting(List.of(3, 8, 2))));

    assertThat(result.info().get().get("warnings").toString()).contains("Noise cannot tell");
    assertThat((Map<?, ?>) result.info().get().get("achieved")).hasSize(1);
  }
}

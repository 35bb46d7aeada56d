package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Result;

/** Estimates under load against known answers: how often their 99% intervals miss. */
class LoadIntervalsTest {
  private static final boolean LONG = Boolean.getBoolean("wql.long");
  private static final double SERVICE = 240;

  private final Session session = new Session();

  LoadIntervalsTest() {
    session.run(
        """
        CREATE WORKFLOW desk
        ADD Initial "in", Final "out", Simple "A", edge("in", A), edge(A, "out") TO desk
        ALTER WORKFLOW desk { RESOURCE P = 1  A NEEDS P  time(A) = exponential(240) }
        """);
  }

  private static boolean misses(Map<String, Object> info, String column, double truth) {
    List<?> interval = (List<?>) ((Map<?, ?>) info.get("intervals")).get(column);
    return truth < (Double) interval.get(0) || truth > (Double) interval.get(1);
  }

  private Map<String, Object> info(String query) {
    Result result = session.run(query);
    result.rows().forEachRemaining(row -> {});
    return result.info().get();
  }

  /** The seeds take turns at M/M/1, M/M/3, M/D/1 and a lognormal time. */
  @ParameterizedTest
  @CsvSource({"0.5, 68", "0.8, 16", "0.95, 2"})
  void theIntervalsOfQueuesMissAtMostThreeTimesInAHundred(double load, int slice) {
    int seeds = LONG ? 500 : slice;
    Map<String, Integer> missed = new TreeMap<>();
    for (int seed = 1; seed <= seeds; seed++) {
      int kind = seed % 4;
      int servers = kind == 1 ? 3 : 1;
      double rate = load * servers / SERVICE;
      double waiting =
          kind < 2
              ? QueueingFormulas.erlangWait(rate, SERVICE, servers)
              : QueueingFormulas.generalWait(rate, SERVICE, kind == 2 ? 0 : 300);
      Map<String, Object> info =
          info(
              """
              ESTIMATE time, waiting, occupancy, percentile(time, 90) AS p90 OF desk UNDER LOAD
              WHERE { ARRIVALS = %s PER s  RESOURCE P = %d  %s } OPTIONS { precision = 0.1, seed = %d }
              """
                  .formatted(
                      rate,
                      servers,
                      List.of("", "", "time(A) = 240", "time(A) = lognormal(240, 300)").get(kind),
                      seed));
      Map<String, Double> truths =
          new HashMap<>(
              Map.of(
                  "time",
                  waiting + SERVICE,
                  "waiting",
                  waiting,
                  "occupancy",
                  rate * (waiting + SERVICE)));
      if (kind == 0) {
        truths.put("p90", Math.log(10) * (waiting + SERVICE));
      }
      truths.forEach(
          (column, truth) ->
              missed.merge(column, misses(info, column, truth) ? 1 : 0, Integer::sum));
      assertThat((List<?>) info.get("warnings")).isEmpty();
    }

    System.out.println("Misses in " + seeds + " seeds at a load of " + load + ": " + missed);
    missed.forEach(
        (column, count) ->
            assertThat(count)
                .as(column)
                .isLessThanOrEqualTo(
                    (int) Math.ceil(0.03 * seeds / (column.equals("p90") ? 4 : 1))));
  }

  @Test
  void aDifferenceHasItsOwnNarrowerInterval() {
    double rate = 0.8 / SERVICE;
    Result result =
        session.run(
            """
            ESTIMATE waiting, delta(waiting) AS saved OF desk UNDER LOAD WHERE { ARRIVALS = 12 PER h }
            COMPARE today { }, quicker { time(A) *= 0.98 } OPTIONS { precision = 0.05 }
            """);
    result.rows().next();
    double saved = (Double) result.rows().next().values().get(1);
    Map<?, ?> bounds = (Map<?, ?>) result.info().get().get("bounds");

    assertThat(saved)
        .isCloseTo(
            QueueingFormulas.erlangWait(rate, 0.98 * SERVICE, 1)
                - QueueingFormulas.erlangWait(rate, SERVICE, 1),
            within((Double) bounds.get("saved")));
    assertThat((Double) bounds.get("saved")).isLessThan((Double) bounds.get("waiting") / 3);
  }

  @Test
  void aRareCaseThatOutlastsTheFirstRunsIsWaitedFor() {
    Map<String, Object> info =
        info(
            """
            ADD Simple "Archive", edge(A, Archive, 1%), edge(Archive, "out") TO desk
            ESTIMATE time OF desk UNDER LOAD WHERE { ARRIVALS = 7.5 PER h  time(Archive) = 30 d } OPTIONS { precision = 0.1 }
            """);

    assertThat(misses(info, "time", 2 * SERVICE + 0.01 * 30 * 86_400)).isFalse();
  }

  @Test
  void aTimerThatCutsStepsShortMakesMoreThanAFullLoadBearable() {
    Map<String, Object> info =
        info(
            """
            CREATE WORKFLOW impatient
            ADD Initial "start", "i1", "i2", Final "end", "f1", "f2", Composite "Both", Region "R1", "R2", Simple "See", "Timer",
              edge(start, Both), edge(Both, "end"), edge(i1, See), edge(See, "end"), edge(i2, Timer), edge(Timer, "end") TO impatient
            SET Both AS PARENT FOR R1, R2 SET R1 AS PARENT FOR i1, See, f1 SET R2 AS PARENT FOR i2, Timer, f2
            ESTIMATE time OF impatient UNDER LOAD WHERE { ARRIVALS = 60 PER h  RESOURCE P = 1  See NEEDS P  time(See) = 1 h
              time(Timer) = 2 d } OPTIONS { precision = 0.1 }
            """);

    // After the first few, each case is still waiting or at work when its timer fires.
    assertThat(info.get("warnings"))
        .asInstanceOf(org.assertj.core.api.InstanceOfAssertFactories.LIST)
        .isEmpty();
    assertThat((Map<?, ?>) info.get("intervals")).isEmpty();
  }

  @Test
  void withUnlimitedResourcesGeneratedWorkflowsAgreeWithTheExactSolver() {
    int compared = 0;
    // In these, a step that needs resources and takes no time ties with an exit.
    IntStream ties = IntStream.of(44, 107, 184, 325, 445);
    for (int seed :
        IntStream.concat(IntStream.range(0, LONG ? 600 : 30), ties).distinct().toArray()) {
      Workflow drawn =
          GeneratedWorkflow.of(
              seed,
              GeneratedWorkflow.Loops.FREE,
              seed % 3 == 0 ? GeneratedWorkflow::anyValue : GeneratedWorkflow::smallNumber);
      Session own = new Session();
      own.save(drawn);
      List<Object> exact;
      try {
        exact =
            own.values(
                    "ESTIMATE time / probability, cost / probability OF w OPTIONS { method = exact }")
                .get(0);
      } catch (WqlException cannotFinishOrDeclined) {

        continue;
      }
      String needs =
          drawn.states().stream()
              .filter(
                  state -> state.type() == StateType.SIMPLE || state.type() == StateType.COMPOSITE)
              .map(state -> state.label() + " NEEDS P OR 2 Q")
              .collect(Collectors.joining("  "));
      Result result =
          own.run(
              "ESTIMATE time, cost, waiting OF w UNDER LOAD FOR 500 CASES WHERE { ARRIVALS = 6 PER min  RESOURCE P = 5000  RESOURCE Q = 5000  %s } OPTIONS { samples = 10000 }"
                  .formatted(needs));
      List<Object> loaded = result.rows().next().values();
      Map<?, ?> intervals = (Map<?, ?>) result.info().get().get("intervals");
      for (int column = 0; column < 2 && loaded.get(0) != null; column++) {
        List<?> interval = (List<?>) intervals.get(result.columns().get(column).name());
        double width = interval == null ? 0 : (Double) interval.get(1) - (Double) interval.get(0);
        double truth = (Double) exact.get(column);
        assertThat((Double) loaded.get(column))
            .as("seed %d, column %d", seed, column)
            .isCloseTo(truth, within(width + 2e-3 * Math.abs(truth) + 1e-9));
        assertThat(loaded.get(2)).isEqualTo(0.0);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(LONG ? 600 : 30);
  }
}

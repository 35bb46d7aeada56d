package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Regions and tokens are two readings of a diagram, which share no code that runs it. */
class TokensAgreeTest {
  private static final int SAMPLES = 3000;
  private static final double SIGMAS = 5;

  private final Desk desk = new Desk();

  /** The listed seeds have ties between exits at several levels, which few others do. */
  static LongStream seeds() {
    return LongStream.concat(
        LongStream.of(51, 164, 252, 322, 330, 390),
        LongStream.range(0, Long.getLong("diagrams", 15)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void onTotalsAndOnEachState(long seed) {
    RandomDiagram diagram = new RandomDiagram(seed);
    desk.load("nested.bpmn", diagram.drawing().xml());
    desk.load("crossed.bpmn", diagram.drawing().crossed().xml());
    BiFunction<String, String, Answer> ask =
        (columns, workflow) ->
            desk.ask(
                "ESTIMATE %s OF %s WHERE { %s } OPTIONS { %s }"
                    .formatted(
                        columns,
                        workflow,
                        diagram.facts(),
                        workflow.equals("nested") ? "method = exact" : "samples = " + SAMPLES));

    Answer exact = ask.apply("time, cost, stddev(time), stddev(cost)", "nested");
    Answer tokens = ask.apply("time, cost", "crossed");
    assertThat(tokens.info()).containsEntry("method", "simulation");
    for (String measure : List.of("time", "cost")) {
      double error = exact.number("stddev(" + measure + ")") / Math.sqrt(SAMPLES);
      assertThat(tokens.number(measure))
          .as(measure)
          .isCloseTo(exact.number(measure), within(SIGMAS * error + 1e-6));
    }

    Map<String, Double> shares = ask.apply("state, probability", "crossed").byFirstColumn();
    ask.apply("state, probability", "nested")
        .byFirstColumn()
        .forEach(
            (state, share) -> {
              double error = Math.sqrt(Math.abs(share * (1 - share)) / SAMPLES);
              assertThat(shares.getOrDefault(state, 0.0))
                  .as(state)
                  .isCloseTo(share, within(SIGMAS * error + 2.0 / SAMPLES));
            });
  }
}

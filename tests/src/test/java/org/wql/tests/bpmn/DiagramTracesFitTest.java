package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wql.tests.language.SimulatedTraces;

/**
 * Simulation and replay move tokens by the same rules, so every simulated trace fits its diagram.
 */
class DiagramTracesFitTest {
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("diagrams", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everySimulatedTraceFits(long seed) {
    RandomDiagram diagram = new RandomDiagram(seed, true);
    Desk desk = new Desk();
    desk.load("w.bpmn", (seed % 2 == 0 ? diagram.drawing() : diagram.drawing().crossed()).xml());
    assertThat(SimulatedTraces.assertAllFit(desk.workflow("w"), diagram.facts())).isPositive();
  }
}

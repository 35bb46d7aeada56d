package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.wql.engine.model.Workflow;

/**
 * The same holds for regions and exits as for diagrams: every simulated trace replays as fitting.
 */
class StatechartTracesFitTest {
  @Test
  void everySimulatedTraceFits() {
    int traces = 0;
    for (long seed = 0; seed < Long.getLong("workflows", 200); seed++) {
      Workflow workflow =
          GeneratedWorkflow.of(seed, GeneratedWorkflow.Loops.FREE, GeneratedWorkflow::smallNumber);
      traces += SimulatedTraces.assertAllFit(workflow, "");
    }
    assertThat(traces).isGreaterThan(1000);
  }
}

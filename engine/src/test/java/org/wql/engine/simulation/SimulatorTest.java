package org.wql.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.compile.Diagrams;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

class SimulatorTest {
  private static final BlockNet NET = Diagrams.fibonacci(20, 0.3, new Value.LogNormal(10, 5));
  private static final Demand DEMAND =
      new Demand(
          List.of(Measure.TIME),
          true,
          List.of(new Statistic.Quantile(Measure.TIME, 90)),
          true,
          true);

  private static Solution simulate(long seed, int threads) {
    return Simulator.solve(
        NET,
        DEMAND,
        Options.DEFAULTS.with(Map.of("seed", seed, "precision", 0.01)),
        Watchdog.NONE,
        threads);
  }

  @Test
  void theSeedAloneDecidesEveryDigit() {
    Solution alone = simulate(7, 1);
    assertThat(simulate(7, 2)).isEqualTo(alone);
    assertThat(simulate(7, 13)).isEqualTo(alone);
    assertThat(simulate(8, 1).totals()).isNotEqualTo(alone.totals());
  }

  @Test
  void stopsWhenItIsCancelled() {
    Watchdog cancelling =
        new Watchdog() {
          @Override
          public void check() {
            throw new IllegalStateException("cancelled");
          }

          @Override
          public void charge(long bytes) {}
        };
    Demand mean = new Demand(List.of(Measure.TIME), true, List.of(), false, false);
    assertThatThrownBy(
            () ->
                Simulator.solve(
                    NET,
                    mean,
                    Options.DEFAULTS.with(Map.of("samples", Integer.MAX_VALUE)),
                    cancelling,
                    3))
        .hasMessage("cancelled");
  }
}

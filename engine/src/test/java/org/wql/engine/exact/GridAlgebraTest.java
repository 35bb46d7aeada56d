package org.wql.engine.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wql.engine.base.Comparison;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.numbers.Distribution;

class GridAlgebraTest {
  private static final int CELLS = 4096;
  private static final Distribution EXPONENTIAL =
      Distribution.of(new Value.Exponential(1), Measure.TIME);

  private static void assertEncloses(
      Function<GridAlgebra, GridAlgebra.Spectrum> model, DoubleUnaryOperator truth) {
    Grid grid = new Grid(8, CELLS, 0, Watchdog.NONE);
    GridAlgebra down = new GridAlgebra(grid, false, WorkBudget.unlimited(Watchdog.NONE));
    GridAlgebra up = new GridAlgebra(grid, true, WorkBudget.unlimited(Watchdog.NONE));
    TruncatedDistribution low = down.distribution(model.apply(down), 0);
    TruncatedDistribution high = up.distribution(model.apply(up), 0);
    for (double time = 0.25; time < 8; time += 0.25) {
      double most = low.chance(Comparison.AT_MOST, time) + low.slack();
      double least = high.chance(Comparison.AT_MOST, time) - high.slack();
      assertThat(truth.applyAsDouble(time)).isBetween(least, most);
      assertThat(most - least).isLessThan(0.003);
    }
  }

  @Test
  void aSumOfTwoExponentialsIsErlang() {
    assertEncloses(
        algebra -> algebra.sequence(algebra.of(EXPONENTIAL), algebra.of(EXPONENTIAL)),
        time -> 1 - Math.exp(-time) * (1 + time));
  }

  /** A few masses are transformed directly, and a density by the fast transform. */
  @Test
  void observedValuesDelayADensity() {
    Distribution observed = Distribution.of(new Value.Observed(0.3, 1.7), Measure.TIME);
    assertEncloses(
        algebra -> algebra.sequence(algebra.of(observed), algebra.of(EXPONENTIAL)),
        time -> (EXPONENTIAL.below(0, time - 0.3) + EXPONENTIAL.below(0, time - 1.7)) / 2);
  }

  @Test
  void aMaximumMultipliesTheCumulativeProbabilities() {
    assertEncloses(
        algebra -> algebra.maximum(algebra.of(EXPONENTIAL), algebra.of(EXPONENTIAL)),
        time -> Math.pow(1 - Math.exp(-time), 2));
  }

  /** Nearly half of its mass lies past the horizon, and must not wrap around. */
  @Test
  void aGeometricSumOfExponentialsIsExponential() {
    assertEncloses(
        algebra ->
            algebra.sequence(
                algebra.repeated(algebra.scaled(algebra.of(EXPONENTIAL), 0.9), 0.1),
                algebra.scaled(algebra.of(EXPONENTIAL), 0.1)),
        time -> 1 - Math.exp(-time / 10));
  }

  @Test
  void multiplesOfTheLatticeAreNotRounded() {
    Grid grid = new Grid(10, CELLS, 0.1, Watchdog.NONE);
    double[] down = grid.masses(Distribution.constant(0.7), false);
    assertThat(grid.masses(Distribution.constant(0.7), true)).isEqualTo(down);
    assertThat(
            IntStream.range(0, down.length)
                .mapToDouble(cell -> down[cell] * cell * grid.width())
                .sum())
        .isCloseTo(0.7, within(1e-14));
  }
}

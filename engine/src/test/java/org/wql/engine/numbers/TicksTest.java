package org.wql.engine.numbers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class TicksTest {
  private static Ticks of(double... values) {
    return Ticks.of(Arrays.stream(values).mapToObj(Distribution::constant).toList());
  }

  @Test
  void decimalsAddUpAsTheyWereWritten() {
    Ticks ticks = of(0.1, 0.2, 0.3);
    assertThat(ticks.of(0.1) + ticks.of(0.2)).isEqualTo(ticks.of(0.3)).isEqualTo(3);
  }

  @Test
  void thirdsAndSeventhsAreWhole() {
    Ticks ticks = of(1 / 3.0, 2 / 7.0, 1);
    assertThat(3 * ticks.of(1 / 3.0)).isEqualTo(ticks.of(1));
    assertThat(7 * ticks.of(2 / 7.0)).isEqualTo(ticks.of(2));
  }

  @Test
  void otherValuesKeepThirteenDigitsOfTheLargest() {
    for (double largest : new double[] {Math.PI, 1e9 * Math.PI, 1e30 * Math.PI}) {
      Ticks ticks = of(largest, Math.E);
      assertThat(ticks.value((double) ticks.of(largest)))
          .isCloseTo(largest, withinPercentage(1e-11));
      assertThat(ticks.of(largest)).isLessThanOrEqualTo(100_000_000_000_000L);
    }
  }

  @Test
  void aTinyTimeIsStillLaterThanNone() {
    assertThat(of(1e12, 1e-12).of(1e-12)).isEqualTo(1);
  }
}

package org.wql.procedures.display;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantitiesTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0 s",
    "0.25, 250 ms",
    "1, 1 s",
    "42.42, 42.4 s",
    "59.9, 59.9 s",
    "59.96, 1 min",
    "750, 12 min 30 s",
    "3599, 59 min 59 s",
    "3599.6, 1 h",
    "4320, 1 h 12 min",
    "7190, 2 h",
    "86360, 23 h 59 min",
    "86390, 1 d",
    "273600, 3 d 4 h",
    "-4320, -1 h 12 min",
    "6e16, 6e16 s"
  })
  void writesDurations(double seconds, String shown) {
    assertThat(Quantities.duration(seconds)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0%",
    "0.4156, 41.6%",
    "1, 100%",
    "0.99999999999999, 100%",
    "0.9996, 99.96%",
    "0.999999, 99.9999%",
    "0.000123, 0.0123%",
    "1e-12, 1e-10%"
  })
  void neverRoundsAChanceToAlwaysOrNever(double fraction, String shown) {
    assertThat(Quantities.percentage(fraction)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource({
    "20, 20",
    "1234.567, 1234.57",
    "1.23456, 1.235",
    "-0.0012345, -0.001235",
    "2.5e-9, 2.5e-9",
    "NaN, NaN"
  })
  void writesNumbers(double value, String shown) {
    assertThat(Quantities.number(value)).isEqualTo(shown);
  }
}

package org.wql.engine.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimerDurationTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "PT1H30M | 5400 | 1",
        "P1W | 604800 | 1",
        "pt0,5s | 0.5 | 1",
        "=duration(\"PT10M\") | 600 | 1",
        "${'PT10M'} | 600 | 1",
        "R3/PT1M | 60 | 3",
        "R0/PT1M | 60 | 0",
        "R/2025-01-01T00:00:00Z/PT1M | 60 | 9223372036854775807",
        "10m | 600 | 1",
        "1d 2h 3m 4s 500ms | 93784.5 | 1",
        "500ms | 0.5 | 1"
      })
  void readsDurationsAndCycles(String text, double seconds, long repeats) {
    assertThat(TimerDuration.parse(text)).contains(new TimerDuration(seconds, repeats, false));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "P", "10", "${wait}", "2025-01-01", "0 0 9 * * ?", "10 minutes"})
  void readsNothingElse(String text) {
    assertThat(TimerDuration.parse(text)).isEmpty();
  }

  @Test
  void repeatsACycleInTheNotationOfJbpmWithoutLimit() {
    assertThat(TimerDuration.parseCycle("2h"))
        .contains(new TimerDuration(7200, TimerDuration.UNLIMITED, false));
  }
}

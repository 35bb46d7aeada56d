package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditions, timers and counts as process engines write them. */
class EngineNotationsTest {
  private final Desk desk = new Desk();

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "${n gt 4}; 1",
        "#{n lt 5}; 0",
        "${n ge 5 and n le 5}; 1",
        "${n ne 5 or not (n div 5 eq 1)}; 0",
        "${word eq 'a gt b'}; 1",
        "${execution.getVariable('n') eq 4}; 0",
        "`return n > 4;`; 1"
      })
  void readsConditions(String condition, double taken) {
    desk.load(
        "w.bpmn",
        Drawing.of("start > xor1 > B > end2", "A > end1")
            .node("exclusiveGateway", "xor1", "default='xor1-B'", "")
            .flow("xor1", "A", condition)
            .xml());
    desk.ask("ESTIMATE time OF w WHERE { n = 5, word = 'a gt b', time(A) = 1 }").is("time", taken);
  }

  @Test
  void waitsForATimerInTheNotationOfJbpm() {
    desk.load(
        "w.bpmn",
        Drawing.of("start > T > end")
            .event("intermediateCatchEvent", "T", Drawing.timer("1h 10m"))
            .xml());
    desk.ask("ESTIMATE time OF w").is("time", 4200);
  }

  @ParameterizedTest
  @CsvSource({"R0/PT1M, 0", "R2/PT1M, 2", "R/PT1M, 9"})
  void firesACycleAsOftenAsItSays(String cycle, double reminders) {
    desk.load(
        "w.bpmn",
        Drawing.of("start > A > end1", "T > Remind > end2")
            .boundary("T", "A", false, Drawing.timer(cycle))
            .xml());
    desk.ask("ESTIMATE cost OF w WHERE { time(A) = 570 s, cost(Remind) = 1 }")
        .is("cost", reminders);
  }

  @Test
  void skipsAnActivityWithNoInstances() {
    desk.load(
        "w.bpmn", Drawing.of("start > A > end").task("A", Drawing.instances("0", true)).xml());
    assertThat(desk.ask("ESTIMATE time OF w WHERE { time(A) = 60 }").is("time", 0).warnings())
        .contains("cardinality of 0");
  }
}

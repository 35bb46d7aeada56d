package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.importer.ImportReport;

class MeasureTest {
  private final Clinic clinic = new Clinic();

  private void threeCases() {
    clinic.log(
        "1 80: B 0-1 A 2-4 A 5-6 B 8-12 B 20-30",
        "2 80: A 0-1 C 2-4",
        "3 30: A 0-1 C 2-8",
        "4 30: C 0-2");
  }

  @Test
  void aSpanRunsFromTheFirstStartToTheFirstEndAfterIt() {
    threeCases();
    assertThat(clinic.ask("MEASURE cases, started, reach, time, cost OF w FROM A TO B").rows())
        .containsExactly(
            Map.of("cases", 1L, "started", 3L, "reach", 1.0 / 3, "time", 600.0, "cost", 7.0));
    assertThat(clinic.ask("MEASURE cases OF w FROM A TO \"?\"").number("cases")).isEqualTo(3);
  }

  @Test
  void rowsAreVariantsRecordsOrValues() {
    threeCases();
    assertThat(clinic.ask("MEASURE compact(path) AS p, cases, time OF w LIMIT 1").rows())
        .containsExactly(Map.of("p", "• A C ⊙", "cases", 2L, "time", 360.0));
    assertThat(clinic.ask("MEASURE age, time OF w GROUP BY age").by("age", "time"))
        .isEqualTo(Map.of("30.0", 300.0, "80.0", 1020.0));
    assertThat(
            clinic
                .ask("MEASURE record, time OF w USING RECORDS WHERE has(\"C\") and age < 50")
                .by("record", "time"))
        .isEqualTo(Map.of("3", 480.0, "4", 120.0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "edge, visits, time, cost",
        "node, type(node), probability, time",
        "path, uri(path), probability",
        "pos(node), compact(node)"
      })
  void oneCaseIsMeasuredAsItIsEstimated(String columns) {
    clinic.log("1 80: A 0-1 B 4-8");
    assertThat(clinic.ask("MEASURE " + columns + " OF w").rows())
        .containsExactlyInAnyOrderElementsOf(clinic.ask("ESTIMATE " + columns + " OF w").rows());
  }

  @Test
  void aPercentileIsAnObservedValue() {
    threeCases();
    assertThat(
            clinic
                .ask(
                    "MEASURE median(time) AS m, percentile(time, 50.1) AS q, probability(time <= 4 min) AS p OF w")
                .rows())
        .containsExactly(Map.of("m", 240.0, "q", 480.0, "p", 0.5));
  }

  @Test
  void aMistypedVariableIsPointedOut() {
    threeCases();
    assertThat(clinic.ask("MEASURE cases OF w USING RECORDS WHERE Age > 50").warnings())
        .contains("Did you mean \"age\"");
  }

  @Test
  void aTaskThatNoFlowLeadsToStartsWithItsDiagram() {
    clinic
        .session()
        .load(
            "w.bpmn",
            """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="p">
          <startEvent id="s"/><task id="a" name="A"/><task id="b" name="B"/>
          <sequenceFlow id="f" sourceRef="s" targetRef="a"/>
        </process></definitions>"""
                .getBytes(StandardCharsets.UTF_8));
    assertThat(clinic.log("1 50: B 0-1 A 1-2", "2 50: A 0-1").counts())
        .containsEntry("fits", 1L)
        .containsEntry("misfits", 1L);
    assertThat(clinic.ask("MEASURE record OF w USING RECORDS WHERE fits()").rows())
        .containsExactly(Map.of("record", "1"));
  }

  @Test
  void casesAreReplayedThroughRegions() {
    clinic.drawRegions(0.9);
    ImportReport report =
        clinic.log(
            "1 50: A 0-1 B 1-3 D 2-9 C 4-5 E 9-10",
            "2 50: A 0-1 D 1-2 B 1-2 C 2-3 E 3-4 B 4-5 C 5-6 D 5-6 E 6-7",
            "3 50: A 0-1 B 1-2 E 2-3",
            "4 50: A 0-1 Z 1-2");
    assertThat(report.counts()).containsEntry("fits", 2L).containsEntry("misfits", 2L);
    assertThat(report.warnings().toString())
        .contains("cannot come after", "lacks these activities", "Z");

    Map<String, Double> visits =
        clinic
            .ask("ESTIMATE node, visits OF w USING RECORDS WHERE fits() LEARN PROBABILITIES")
            .by("node", "visits");
    assertThat(visits.get("E")).isCloseTo(1.5, within(1e-9));
    assertThat(
            clinic
                .ask("ESTIMATE node, visits OF w USING RECORDS WHERE fits()")
                .by("node", "visits")
                .get("E"))
        .isCloseTo(10, within(1e-9));
    assertThat(clinic.minutes("USING RECORD 1")).isCloseTo(10, within(1e-9));
  }
}

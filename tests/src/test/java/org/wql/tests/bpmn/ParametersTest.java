package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulators' parameters, against the means and deviations of their distributions. */
class ParametersTest {
  private static final Drawing TASK = Drawing.of("start > A > end");
  private static final Drawing CHOICE = Drawing.of("start > xor1 > A > end1", "xor1 > B > end2");

  private final Desk desk = new Desk();

  private String bimp(Drawing drawing, String attributes, String bins, String flows) {
    return desk.load(
        "w.bpmn",
        Drawing.file(
            """
            <process id='p'>%s</process>
            <qbp:processSimulationInfo>
              <qbp:resources><qbp:resource id='r' costPerHour='360' totalAmount='2'/></qbp:resources>
              <qbp:elements><qbp:element elementId='A' fixedCost='7'>
                <qbp:durationDistribution %s><qbp:timeUnit>hours</qbp:timeUnit>%s</qbp:durationDistribution>
                <qbp:resourceIds><qbp:resourceId>r</qbp:resourceId></qbp:resourceIds>
              </qbp:element></qbp:elements>
              <qbp:sequenceFlows>%s</qbp:sequenceFlows>
            </qbp:processSimulationInfo>
            """
                .formatted(drawing.content(), attributes, bins, flows)));
  }

  @ParameterizedTest
  @CsvSource({
    "type='FIXED' mean='60', 60, 0",
    "type='NORMAL' mean='600' arg1='10', 600, 10",
    "type='EXPONENTIAL' mean='0' arg1='60', 60, 60",
    "type='UNIFORM' arg1='30' arg2='90', 60, 17.32050808",
    "type='TRIANGULAR' mean='30' arg1='0' arg2='150', 60, 32.40370349",
    "type='LOGNORMAL' mean='60' arg1='400', 60, 20",
    "type='GAMMA' mean='60' arg1='900', 60, 30"
  })
  void readsBimpInSeconds(String distribution, double mean, double deviation) {
    assertThat(bimp(TASK, distribution, "", "")).isEmpty();

    desk.ask("ESTIMATE time, stddev(time) AS sd, cost OF w")
        .is("time", mean)
        .is("sd", deviation)
        .is("cost", 7 + mean / 10);
  }

  @ParameterizedTest
  @CsvSource({"25, 75", "0.25, 0.75"})
  void readsBimpHistogramsAndProbabilities(String first, String second) {
    String bin =
        "<qbp:histogramData probability='%s'><qbp:distribution type='FIXED' mean='%d'/></qbp:histogramData>";
    bimp(
        CHOICE,
        "type='HISTOGRAM'",
        "<qbp:histogramDataBins>%s%s</qbp:histogramDataBins>"
            .formatted(bin.formatted(first, 40), bin.formatted(second, 120)),
        "<qbp:sequenceFlow elementId='xor1-A' executionProbability='0.3'/>");

    desk.ask("ESTIMATE time OF w").is("time", 30);
  }

  @Test
  void namesTheTaskOfAnImpossibleValue() {
    assertThatThrownBy(() -> bimp(TASK, "type='GAMMA' mean='60' arg1='-1'", "", ""))
        .hasMessageContainingAll("[WQL-IMPORT]", "\"A\"", "variance");
  }

  private String prosimos(String task, String name, String numbers) {
    String json =
        """
        {"resource_profiles": [{"resource_list": [{"id": "r", "cost_per_hour": "360", "amount": 1}]}],
         "task_resource_distribution": [{"task_id": "%s", "resources": [
           {"resource_id": "r", "distribution_name": "%s", "distribution_params": [%s]}]}]}
        """
            .formatted(
                task, name, numbers.replaceAll("(\\S+)", "{\"value\":$1}").replace(' ', ','));
    return desk.load("w.bpmn", TASK.xml(), Map.of("parameters", json));
  }

  /** A half-normal has the mean sd √(2/π); Exp(60) below 60 has the mean 60 (e − 2) / (e − 1). */
  @ParameterizedTest
  @CsvSource({
    "fix, 60, 60, false",
    "uniform, 30 90, 60, false",
    "expon, 60 20 1e9, 60, false",
    "expon, 60 0 60, 25.08139759, false",
    "norm, 100 10 100 1e9, 107.9788456, false",
    "lognorm, 60 400 0 1e9, 60, false",
    "gamma, 60 900 0 1e9, 60, false",
    "expon, 20 40 0 1e9, 60, true",
    "uniform, 30 60 0 1e9, 60, true",
    "gamma, 4 20 10 0 1e9, 60, true",
    "lognorm, 1 10 50 0 1e9, 92.43606354, true"
  })
  void readsBothProsimosLayouts(String name, String numbers, double mean, boolean old) {
    assertThat(prosimos("A", name, numbers).contains("before June 2023")).isEqualTo(old);

    desk.ask("ESTIMATE time, cost OF w").is("time", mean).is("cost", mean / 10);
  }

  @Test
  void refusesTheParametersOfAnotherDiagram() {
    assertThatThrownBy(() -> prosimos("Z", "fix", "60"))
        .hasMessageContainingAll("[WQL-IMPORT]", "another diagram");
  }
}

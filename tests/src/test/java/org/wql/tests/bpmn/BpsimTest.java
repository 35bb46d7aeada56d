package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;

/** BPSim's parameters, against the means and deviations of their distributions. */
class BpsimTest {
  private static final Drawing TASK = Drawing.of("start > A > end");
  private static final Drawing CHOICE = Drawing.of("start > xor1 > A > end1", "xor1 > B > end2");

  private final Desk desk = new Desk();

  private static String given(String element, String group, String... namesAndValues) {
    StringBuilder xml = new StringBuilder();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      xml.append("<%1$s>%2$s</%1$s>".formatted(namesAndValues[i], namesAndValues[i + 1]));
    }
    return "<ElementParameters elementRef='%s'><%2$sParameters>%3$s</%2$sParameters></ElementParameters>"
        .formatted(element, group, xml);
  }

  private static String number(Object value) {
    return "<FloatingParameter value='" + value + "'/>";
  }

  private static String takes(String element, Object minutes) {
    return given(element, "Time", "ProcessingTime", number(minutes));
  }

  private static String file(Drawing drawing, String version, String scenarios) {
    return Drawing.file(
        """
        <resource id='nurse' name='Nurse'/><resource id='doctor' name='Doctor'/><process id='p'>%s</process>
        <relationship type='BPSimData'><extensionElements>
        <BPSimData xmlns='http://www.bpsim.org/schemas/%s'>%s</BPSimData>
        </extensionElements></relationship>"""
            .formatted(drawing.content(), version, scenarios));
  }

  private String load(Drawing drawing, String... parameters) {
    return desk.load(
        "w.bpmn",
        file(drawing, "2.0", "<Scenario id='s'>" + String.join("", parameters) + "</Scenario>"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<NumericParameter value='2' timeUnit='hour'/> | 120 | 0",
        "<DurationParameter value='PT1H'/> | 60 | 0",
        "<NormalDistribution mean='60' standardDeviation='2'/> | 60 | 2",
        "<TruncatedNormalDistribution mean='100' standardDeviation='10' min='100' max='999'/> | 107.9788456 | 6.02810275",
        "<LogNormalDistribution mean='60' standardDeviation='20'/> | 60 | 20",
        "<NegativeExponentialDistribution mean='60'/> | 60 | 60",
        "<UniformDistribution min='30' max='90'/> | 60 | 17.32050808",
        "<TriangularDistribution min='0' mode='30' max='150'/> | 60 | 32.40370349",
        "<ErlangDistribution k='4' mean='60'/> | 60 | 30",
        "<GammaDistribution shape='4' scale='15'/> | 60 | 30",
        "<PoissonDistribution mean='16'/> | 16 | 4",
        "<BinomialDistribution trials='100' probability='0.5'/> | 50 | 5",
        "<EnumParameter><NumericParameter value='1'/><NumericParameter value='3'/></EnumParameter> | 2 | 1",
        "<UserDistribution discrete='true'><UserDistributionDataPoint probability='0.8'><NumericParameter value='0'/></UserDistributionDataPoint><UserDistributionDataPoint probability='0.2'><NumericParameter value='10'/></UserDistributionDataPoint></UserDistribution> | 2 | 4"
      })
  void readsDistributionsInMinutes(String value, double mean, double deviation) {
    assertThat(load(TASK, given("A", "Time", "ProcessingTime", value))).isEmpty();
    desk.ask("ESTIMATE time, stddev(time) AS sd OF w")
        .is("time", 60 * mean)
        .is("sd", 60 * deviation);
  }

  @Test
  void keepsTheMeanOfADistributionThatItApproximates() {
    load(TASK, given("A", "Time", "ProcessingTime", "<WeibullDistribution shape='2' scale='10'/>"));
    assertThat(desk.ask("ESTIMATE time OF w").is("time", 300 * Math.sqrt(Math.PI)).warnings())
        .contains("histogram");
  }

  @ParameterizedTest
  @CsvSource({"0.25, 0.75", "25.0, 75.0"})
  void readsProbabilitiesAndAddsUpTimesAndCosts(String first, String second) {
    load(
        CHOICE,
        given(
            "A",
            "Time",
            "WaitTime",
            number(3),
            "SetUpTime",
            number(1),
            "ProcessingTime",
            number(4)),
        given("A", "Cost", "FixedCost", number(10), "UnitCost", number(2)),
        given("xor1-A", "Control", "Probability", number(first)),
        given("xor1-B", "Control", "Probability", number(second)));
    desk.ask("ESTIMATE time, cost OF w").is("time", 120).is("cost", 5);
  }

  @Test
  void readsTheScenarioThatIsAskedForWithWhatItInherits() {
    String xml =
        file(
            Drawing.of("start > A > B > end"),
            "1.0",
            "<Scenario id='one'><ScenarioParameters baseTimeUnit='s'/>%s</Scenario><Scenario id='two' name='Slow' inherits='one'>%s</Scenario>"
                .formatted(takes("A", 1) + takes("B", 2), takes("B", 20)));
    assertThat(desk.load("w.bpmn", xml)).contains("The first BPSim scenario", "\"Slow\"");
    desk.ask("ESTIMATE time OF w").is("time", 3);
    desk.load("w.bpmn", xml, Map.of("scenario", "Slow"));
    desk.ask("ESTIMATE time OF w").is("time", 21);
    assertThatThrownBy(() -> desk.load("w.bpmn", xml, Map.of("scenario", "Fast")))
        .hasMessageContaining("no BPSim scenario \"Fast\"");
  }

  @Test
  void readsResourcesCalendarsAndArrivals() {
    String warnings =
        load(
            Drawing.of("start > A > B > end")
                .task("B", "<performer><resourceRef>doctor</resourceRef></performer>"),
            takes("A", 30),
            takes("B", 10),
            given(
                "A",
                "Resource",
                "Selection",
                "<ExpressionParameter value=\"bpsim:getResource('Nurse', 2) and bpsim:getResource('doctor', 1)\"/>"),
            given(
                "nurse",
                "Resource",
                "Quantity",
                "<NumericParameter value='2'/><NumericParameter value='5' validFor='day'/>"),
            given("nurse", "Cost", "UnitCost", number(1)),
            given(
                "doctor",
                "Resource",
                "Quantity",
                number(1),
                "Availability",
                "<BooleanParameter value='true' validFor='day'/>"),
            given("start", "Control", "InterTriggerTimer", number(20), "TriggerCount", number(50)),
            "<Calendar id='day'>BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20240101T090000\nDTEND:20240101T170000\nRRULE:FREQ=WEEKLY;BYDAY=MO,TU\nEND:VEVENT\nEND:VCALENDAR</Calendar>");
    assertThat(warnings)
        .isEqualTo("The parameters simulate 50 cases. For that run, ask UNDER LOAD FOR 50 CASES.");
    desk.ask("ESTIMATE time, cost OF w").is("time", 2400).is("cost", 60);
    LoadModel load = desk.workflow("w").load();
    WeeklySchedule day = WeeklySchedule.parse("Mon,Tue 09:00-17:00");
    assertThat(load.resources().get(0).shifts()).containsExactly(new Resource.Shift(1, day));
    assertThat(load.resources().get(1).profile().mean())
        .isCloseTo(2 + 3 * 16 / 168.0, within(1e-9));
    assertThat(load.needs().values())
        .extracting(Need::resources)
        .containsExactly(List.of("Nurse", "Doctor"), List.of("Doctor"));
    assertThat(load.arrivals())
        .containsExactly(
            new ArrivalStream(
                new ArrivalProcess.Gaps(new Value.Constant(1200), WeeklySchedule.ALWAYS)));
  }

  @Test
  void decidesByAPropertyThatIsSetAtTheStart() {
    load(
        CHOICE,
        takes("A", 1),
        "<ElementParameters elementRef='start'><PropertyParameters><Property name='n'><NumericParameter value='3'/></Property></PropertyParameters></ElementParameters>",
        given(
            "xor1-A",
            "Control",
            "Condition",
            "<ExpressionParameter value=\"bpsim:getProperty('n') > 2\"/>"),
        given(
            "xor1-B",
            "Control",
            "Condition",
            "<ExpressionParameter value=\"bpsim:getProperty('n') = 0\"/>"));
    desk.ask("ESTIMATE time OF w").is("time", 60);
  }

  @Test
  void namesWhatItDoesNotModelAndWhatIsWrong() {
    assertThat(load(TASK, takes("A", 1), given("A", "Priority", "Priority", number(2))))
        .contains("not modelled: Priority");
    assertThatThrownBy(() -> load(TASK, takes("A", -1)))
        .hasMessageContainingAll("[WQL-IMPORT]", "\"A\"", "negative");
    assertThatThrownBy(() -> load(TASK, takes("Z", 1))).hasMessageContaining("another diagram");
  }
}

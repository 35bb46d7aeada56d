package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZoneOffset;
import java.util.List;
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

/** What BIMP's parameters say besides distributions. */
class BimpTest {
  private static final Drawing NESTED =
      Drawing.of("start > A > Sub > end").subProcess("Sub", Drawing.of("start2 > Inner > end2"));
  private static final String CLERK =
      "<qbp:resources><qbp:resource id='r' name='Clerk' totalAmount='2' costPerHour='60' timetableId='late'/></qbp:resources>";

  private final Desk desk = new Desk();

  private static String element(String id, int seconds, String attributes) {
    return """
        <qbp:element elementId='%s' %s><qbp:durationDistribution type='FIXED' mean='%d'/>
        <qbp:resourceIds><qbp:resourceId>r</qbp:resourceId></qbp:resourceIds></qbp:element>"""
        .formatted(id, attributes, seconds);
  }

  private static String timetables(String from, String to) {
    return """
        <qbp:timetables>
        <qbp:timetable id='office' default='true'><qbp:rules>
          <qbp:rule fromWeekDay='MONDAY' toWeekDay='FRIDAY' fromTime='09:00:00.000+02:00' toTime='17:00:00.000+02:00'/>
        </qbp:rules></qbp:timetable>
        <qbp:timetable id='late'><qbp:rules>
          <qbp:rule fromWeekDay='SATURDAY' toWeekDay='MONDAY' fromTime='%s' toTime='%s'/>
        </qbp:rules></qbp:timetable></qbp:timetables>"""
        .formatted(from, to);
  }

  private String load(Drawing drawing, String parameters) {
    return desk.load(
        "w.bpmn",
        Drawing.file(
            "<process id='p'>%s</process><qbp:processSimulationInfo processInstances='40'>%s</qbp:processSimulationInfo>"
                .formatted(drawing.content(), parameters)));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 0, 4200",
    "'', 60, 4200",
    "simulateAsTask='true', 60, 660",
    "simulateAsTask='1', 0, 600"
  })
  void usesTheTimeOfASubProcessOnlyIfItIsSimulatedAsATask(String flag, int own, double time) {
    load(
        NESTED,
        CLERK + element("A", 600, "") + element("Sub", own, flag) + element("Inner", 3600, ""));
    desk.ask("ESTIMATE time, cost OF w").is("time", time).is("cost", time / 60);
  }

  @Test
  void doesNotTakeItsProbabilitiesForFlows() {
    assertThat(
            load(
                Drawing.of("start > xor1 > A > end1", "xor1 > B > end2"),
                "<qbp:sequenceFlows><qbp:sequenceFlow elementId='xor1-A' executionProbability='0.3'/></qbp:sequenceFlows>"))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "12:00:00+02:00, 23:59:59.999+02:00, 'Sat-Mon 12:00-24:00'",
    "20:00:00Z, 04:00:00Z, 'Sat-Mon 22:00-06:00'",
    "23:00:00Z, 23:30:00Z, 'Sun-Tue 01:00-01:30'"
  })
  void readsResourcesTimetablesAndArrivals(String from, String to, String hours) {
    assertThat(
            load(
                Drawing.of("start > A > end"),
                "<qbp:arrivalRateDistribution type='EXPONENTIAL' arg1='900'/>"
                    + timetables(from, to)
                    + CLERK
                    + element("A", 600, "fixedCost='5'")))
        .contains("UNDER LOAD FOR 40 CASES");
    LoadModel load = desk.workflow("w").load();
    assertThat(load.resources())
        .containsExactly(
            new Resource(
                "Clerk",
                List.of(new Resource.Shift(2, WeeklySchedule.parse(hours))),
                60,
                true,
                false));
    assertThat(load.needs().values()).containsExactly(Need.anyOf(List.of("Clerk")));
    assertThat(load.arrivals())
        .containsExactly(
            new ArrivalStream(
                new ArrivalProcess.Gaps(
                    new Value.Exponential(900), WeeklySchedule.parse("Mon-Fri 09:00-17:00"))));
    assertThat(load.zone()).isEqualTo(ZoneOffset.ofHours(2));
    desk.ask("ESTIMATE cost OF w WHERE { time(A) = 1 h }").is("cost", 65);
  }

  @Test
  void namesTheTimetableWithAnImpossibleTime() {
    assertThatThrownBy(() -> load(NESTED, timetables("25:00:00", "26:00:00")))
        .hasMessageContainingAll("[WQL-IMPORT]", "timetable \"late\"", "25:00:00");
  }

  @Test
  void repeatsAnAssumptionOnlyWithTheNumbersThatItBearsOn() {
    load(
        Drawing.of("start > A > B > end"),
        CLERK
            + element("B", 60, "")
            + "<qbp:element elementId='A'><qbp:durationDistribution type='FIXED' mean='NaN'/></qbp:element>");
    String blank = "From the import: BIMP's parameters leave the duration of these blank: \"A\"";
    assertThat(desk.ask("ESTIMATE time OF w").warnings()).contains(blank);
    for (String query :
        List.of("time OF w FROM B", "time OF w WHERE { time(A) = 1 }", "node, visits OF w")) {
      assertThat(desk.ask("ESTIMATE " + query).warnings()).as(query).doesNotContain(blank);
    }
    assertThat(desk.ask("SET time(A OF w) = 1 min; ESTIMATE time OF w").warnings())
        .doesNotContain(blank);
  }
}

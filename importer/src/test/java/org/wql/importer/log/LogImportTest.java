package org.wql.importer.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wql.importer.log.Logs.events;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.importer.ImportReport;

class LogImportTest {
  private static final String MORNING =
      """
      case,activity,time
      1,In,2025-03-04 08:00
      1,Out,2025-03-04 08:30
      2,In,2025-03-04 09:00
      """;

  private static String xes(String traces) {
    return "<?xml version=\"1.0\"?>\n<log xmlns=\"http://www.xes-standard.org/\">\n"
        + traces
        + "</log>";
  }

  @Test
  void startsAndCompletesPairByInstanceOrElseInOrder() {
    assertThat(
            Logs.steps(
                Logs.recordsOf(
                        events(
                            "A start 00 x", "A START 01 y", "A complete 05 y", "A Complete 09 x"))
                    .get(0)))
        .containsExactly("A 0-9", "A 1-5");
    assertThat(
            Logs.steps(
                Logs.recordsOf(events("A start 00", "A start 01", "A complete 05", "A complete 09"))
                    .get(0)))
        .containsExactly("A 0-5", "A 1-9");
  }

  @Test
  void otherLifecycleEventsOnlyAddToTheSpan() {
    CaseRecord record =
        Logs.recordsOf(events("A schedule 00", "A complete 05", "B start 07", "B withdraw 20"))
            .get(0);
    assertThat(Logs.steps(record)).containsExactly("A 5-5", "B 7-7");
    assertThat(record.trace().end() - record.trace().start()).isEqualTo(20 * 60_000_000L);
  }

  @Test
  void withoutAnyCompleteEveryEventIsAStep() {
    assertThat(Logs.steps(Logs.recordsOf(events("A queued 00", "A start 05")).get(0)))
        .containsExactly("A 0-0", "A 5-5");
  }

  @Test
  void xesGivesStepsVariablesAndCosts() {
    CaseRecord record =
        Logs.recordsOf(
                xes(
                    """
        <global scope="event"><string key="concept:name" value="none"/></global>
        <trace><string key="concept:name" value="NA"/><int key="age" value="71"/>
          <event><string key="concept:name" value="Lab"/><boolean key="urgent" value="false"/>
            <date key="time:timestamp" value="2025-03-04T10:30:00+02:00"/><float key="cost:total" value="8.5"/></event>
          <event><string key="concept:name" value="Triage"/><boolean key="urgent" value="true"/>
            <date key="time:timestamp" value="2025-03-04T09:00:00.000+01:00"/></event>
        </trace>
        """))
            .get(0);
    assertThat(record.name()).isEqualTo("NA");
    assertThat(Logs.steps(record)).containsExactly("Triage 0-0", "Lab 30-30");
    assertThat(record.variables()).isEqualTo(Map.of("age", 71.0, "urgent", true));
    assertThat(record.trace().steps().get(1).costs()).isEqualTo(Map.of("cost", 8.5));
  }

  @Test
  void aLongXesFileIsReadToItsEnd() {
    String trace =
        """
        <trace><string key="concept:name" value="%d"/><event><string key="concept:name" value="Röntgen"/>
        <date key="time:timestamp" value="2025-03-04T10:30:00Z"/></event></trace>
        """;
    String traces =
        IntStream.range(0, 10_000).mapToObj(trace::formatted).collect(Collectors.joining());
    assertThat(new Logs().read(xes(traces)).counts())
        .containsEntry("records", 10_000L)
        .containsEntry("states", 3L);
  }

  @Test
  void xesMayHaveAPrefix() {
    String text =
        """
        <x:log xmlns:x="http://www.xes-standard.org/"><x:trace><x:event><x:string key="concept:name" value="A"/>
        <x:date key="time:timestamp" value="2025-03-04T10:30:00Z"/></x:event></x:trace></x:log>""";
    assertThat(Logs.steps(Logs.recordsOf(text).get(0))).containsExactly("A 0-0");
  }

  @Test
  void badXesIsNamedByItsLine() {
    assertThatThrownBy(
            () ->
                Logs.recordsOf(
                    xes(
                        "<trace>\n<event><string key=\"concept:name\" value=\"A\"/></event></trace>")))
        .hasMessageContainingAll("line 4", "no timestamp");
    assertThatThrownBy(() -> Logs.recordsOf(xes("<trace>\n")))
        .hasMessageContainingAll("line 4", "XML is broken");
    assertThatThrownBy(() -> Logs.recordsOf(xes(""))).hasMessageContaining("no events");
  }

  @Test
  void xesExpandsNoEntity() {
    String text =
        "<!DOCTYPE log [<!ENTITY e \"A\">]><log><trace><string key=\"concept:name\" value=\"&e;\"/></trace></log>";
    assertThatThrownBy(() -> Logs.recordsOf(text))
        .hasMessageContainingAll("[WQL-IMPORT]", "entity");
  }

  @Test
  void activitiesAreRenamedAndCasesCut() {
    String text =
        events(
            "In complete 00",
            "X-ray complete 05",
            "CT complete 09",
            "Return complete 30",
            "CT complete 40");
    assertThat(
            Logs.steps(
                Logs.recordsOf(text, "map=X-ray=Imaging, CT=Imaging", "cutBefore=Return").get(0)))
        .containsExactly("In 0-0", "Imaging 5-5", "Imaging 9-9");
  }

  @Test
  void aSecondImportChangesNothing() {
    Logs logs = new Logs();
    logs.read(MORNING);
    int writes = logs.writes;
    assertThat(logs.read(MORNING).counts()).containsEntry("added", 0L).containsEntry("updated", 0L);
    assertThat(logs.writes).isEqualTo(writes);
  }

  @Test
  void aLaterExportUpdatesTheCasesThatMovedOn() {
    Logs logs = new Logs();
    assertThat(logs.read(MORNING, "endsWith=Out").counts()).containsEntry("open", 1L);
    ImportReport later =
        logs.read(MORNING + "2,Out,2025-03-04 09:45\n3,In,2025-03-04 09:50\n", "endsWith=Out");
    assertThat(later.counts()).containsEntry("added", 1L).containsEntry("updated", 1L);
    assertThat(logs.all())
        .extracting(record -> record.trace().open())
        .containsExactly(false, false, true);
    assertThat(Logs.steps(logs.all().get(1))).containsExactly("In 0-0", "Out 45-45");
  }

  @Test
  void anEndThatOnlyTheWorkflowHasIsNoMistake() {
    Logs logs = new Logs();
    logs.read(MORNING, "endsWith=Out");
    assertThat(
            logs.read("case,activity,time\n3,In,2025-03-05 08:00\n", "endsWith=O*,Uot").warnings())
        .filteredOn(warning -> warning.contains("endsWith"))
        .singleElement()
        .asString()
        .contains("\"Uot\"");
  }

  @Test
  void forgettingEndsWithIsPointedOut() {
    Logs logs = new Logs();
    logs.read(MORNING, "endsWith=Out");
    assertThat(logs.read(MORNING).warnings())
        .anyMatch(warning -> warning.contains("the 1 that were open"));
  }

  @Test
  void anOpenCaseHasNoEnd() {
    Logs logs = new Logs();
    logs.read(MORNING, "endsWith=Out");
    Workflow workflow = logs.workflow(logs.workflows().get(0).uri());
    assertThat(workflow.transitions())
        .extracting(way -> workflow.describe(way) + " " + way.probability())
        .containsExactlyInAnyOrder(
            "\"initial\" -> \"In\" 1.0", "\"In\" -> \"Out\" 1.0", "\"Out\" -> \"final\" 1.0");
  }
}

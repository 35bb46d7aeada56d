package org.wql.importer.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.wql.importer.log.Logs.events;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.engine.base.Limits;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.importer.ImportReport;
import org.wql.importer.OptionChoices;
import org.wql.importer.Source;

/** Exports as they come: what is wrong with them is left out or refused, and never silently. */
class UntidyLogsTest {
  private static final long MINUTE = 60_000_000;
  private static final String STEPS =
      """
      Case ID,Activity,Start,End,cost:total
      1,A,2024-03-01 10:00,2024-03-01 10:30,100
      1,B,2024-03-01 10:30,2024-03-01 11:00,50
      """;

  private final Logs logs = new Logs();

  private static String trace(String name, String attributes, String... events) {
    StringBuilder trace =
        new StringBuilder("<trace><string key='concept:name' value='" + name + "'/>");
    trace.append(attributes);
    for (int i = 0; i < events.length; i++) {
      trace.append("<event><string key='concept:name' value='Task'/>").append(events[i]);
      trace.append("<date key='time:timestamp' value='2025-01-01T08:0" + i + ":00Z'/></event>");
    }
    return trace + "</trace>";
  }

  private static String xes(String... parts) {
    return "<log>" + String.join("\n", parts) + "</log>";
  }

  private Map<String, List<String>> choices(String text, String... options) {
    return OptionChoices.of(
        String.valueOf(catchThrowable(() -> logs.read(text, options)).getMessage()));
  }

  @Test
  void aFloatIsNotReadByTheCommaOfAString() {
    logs.read(
        xes(
            trace(
                "1",
                "<string key='dose' value='2,5'/><float key='weight' value='1.250'/>",
                "<float key='cost:total' value='12.125'/>")));
    CaseRecord record = logs.all().get(0);
    assertThat(record.variables()).isEqualTo(Map.of("dose", "2,5", "weight", 1.25));
    assertThat(record.trace().steps().get(0).costs()).isEqualTo(Map.of("cost", 12.125));
  }

  @ParameterizedTest
  @CsvSource({"250.10,250.1", "1E5,100000", "250,250.0", "07,7"})
  void stringsThatWouldMergeAsNumbersStayText(String one, String other) {
    String code = "<string key='code' value='%s'/>";
    ImportReport report =
        logs.read(xes(trace("1", code.formatted(one), ""), trace("2", code.formatted(other), "")));
    assertThat(logs.all()).extracting(r -> r.variables().get("code")).containsExactly(one, other);
    assertThat(report.warnings()).anyMatch(warning -> warning.contains("as text"));
  }

  @Test
  void stringsOfPlainDigitsAreStillNumbers() {
    logs.read(xes(trace("1", "<string key='amount' value='20000'/>", "")));
    assertThat(logs.all().get(0).variables()).containsEntry("amount", 20_000.0);
  }

  @Test
  void codesThatMergeInATableArePointedOut() {
    String text = "case,activity,time,icd\n1,A,2024-03-01,250.10\n2,A,2024-03-01,250.1\n";
    assertThat(logs.read(text).warnings())
        .anyMatch(w -> w.contains("\"250.10\"") && w.contains("one value"));
  }

  @Test
  void valuesThatOnlyLookAlikeArePointedOut() {
    String text = "case,activity,time,ward\n1,A,2024-03-01,Eye\n2,A,2024-03-01,EYE.\n";
    assertThat(logs.read(text).warnings())
        .contains("These are counted as different values of \"ward\": \"EYE.\", \"Eye\".");
  }

  @Test
  void mixedCurrenciesAreRefused() {
    String cost = "<float key='cost:total' value='10'/><string key='cost:currency' value='%s'/>";
    assertThatThrownBy(
            () -> logs.read(xes(trace("1", "", cost.formatted("EUR"), cost.formatted("JPY")))))
        .hasMessageContainingAll("EUR", "JPY");
    assertThatThrownBy(
            () ->
                logs.read(
                    STEPS
                        .replace("total", "total,cost:currency")
                        .replace(",100", ",100,EUR")
                        .replace(",50", ",50,USD")))
        .hasMessageContainingAll("EUR", "USD");
    assertThat(
            logs.read(xes(trace("1", "", cost.formatted("EUR"), cost.formatted("eur")))).counts())
        .containsEntry("steps", 2L);
  }

  @Test
  void anAbortEndsItsStep() {
    logs.read(events("Call start 00", "Call ate_abort 05", "Call start 30", "Call complete 40"));
    assertThat(logs.steps()).containsExactly("Call 0-5", "Call 30-40");
  }

  @Test
  void suspendedTimeIsWaiting() {
    logs.read(events("A start 00", "A suspend 05", "A resume 25", "A suspend 30", "A complete 40"));
    assertThat(logs.all().get(0).trace().steps().get(0).work()).isEqualTo(10 * MINUTE);
    Workflow workflow = logs.workflow(logs.workflows().get(0).uri());
    assertThat(workflow.states())
        .filteredOn(state -> state.label().equals("A"))
        .extracting(state -> state.values().time())
        .containsExactly(new Value.Observed(600));
    assertThat(workflow.transitions())
        .extracting(way -> way.values().time())
        .containsExactlyInAnyOrder(new Value.Observed(1800), new Value.Observed(0));
  }

  @Test
  void startedAndCompletedMakeOneStep() {
    logs.read(events("Wash Started 00", "Wash Completed 30"));
    assertThat(logs.steps()).containsExactly("Wash 0-30");
  }

  @Test
  void completedAmongOtherStatusesIsOneOfThem() {
    logs.read(events("Ticket Queued 00", "Ticket Waiting 10", "Ticket Completed 30"));
    assertThat(logs.steps()).hasSize(3);
  }

  @Test
  void aClassifierIsMentionedAndCanBeChosen() {
    String text =
        xes(
            "<classifier name='By step' keys=\"concept:name 'the step'\"/>",
            "<classifier name='Who' keys='org:resource'/>",
            trace(
                "1",
                "",
                "<string key='the step' value='Admit'/>",
                "<string key='the step' value='Treat'/>"));
    assertThat(new Logs().read(text).warnings()).singleElement().asString().contains("\"By step\"");
    assertThat(choices(text, "classifier=By stop").get("classifier")).startsWith("By step", "Who");
    for (String option : List.of("By step", "concept:name, the step")) {
      assertThat(Logs.steps(Logs.recordsOf(text, "classifier=" + option).get(0)))
          .containsExactly("Task+Admit 0-0", "Task+Treat 1-1");
    }
    logs.read(events("A start 00", "A complete 05"), "classifier=activity,lifecycle");
    assertThat(logs.steps()).containsExactly("A+start 0-0", "A+complete 5-5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",C,2024-03-01 12:00,2024-03-01 12:30,1",
        "1,,2024-03-01 12:00,2024-03-01 12:30,1",
        "1,C,,,1",
        "1,C,2024-03-01 12:30,2024-03-01 12:00,1",
        "1,C,1900-01-01 00:00,9999-12-31 23:59:59,1"
      })
  void aRowThatCannotBeUsedIsLeftOut(String row) {
    ImportReport report = logs.read(STEPS + row + "\n" + row + "\n");
    assertThat(logs.all()).isEqualTo(Logs.recordsOf(STEPS));
    assertThat(report.counts()).containsEntry("skipped", 2L).containsEntry("events", 2L);
    assertThat(report.warnings().get(0)).startsWith("Left out 2 (lines 4, 5)");
    assertThatThrownBy(() -> logs.read(STEPS + (row + "\n").repeat(3)))
        .hasMessageContainingAll("3 of the 5", "lines 4, 5, 6");
    assertThatThrownBy(() -> logs.read(STEPS + row, "strict=true")).hasMessageContaining("line 4");
  }

  @Test
  void anXesEventWithoutATimeIsLeftOut() {
    String gap = "<event><string key='concept:name' value='Sort'/></event>";
    assertThat(logs.read(xes(trace("1", gap, "", ""))).counts())
        .containsEntry("skipped", 1L)
        .containsEntry("steps", 2L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9999-12-31 00:00",
        "9999-12-31T23:59:59.999Z",
        "31.12.9999",
        "1900-01-01",
        "1/1/1900 12:00 AM",
        "0001-01-01T00:00:00",
        "0000-00-00 00:00:00",
        "1899-12-30 00:00:00",
        "4712-12-31",
        "2958465"
      })
  void aPlaceholderDateIsMissing(String date) {
    ImportReport report = logs.read(STEPS.replace("2024-03-01 11:00", date));
    assertThat(logs.steps()).containsExactly("A 0-30", "B 30-30");
    assertThat(report.warnings()).anyMatch(warning -> warning.startsWith("Line 3: a placeholder"));
  }

  @Test
  void aCaseThatBeginsIn1970IsPointedOut() {
    assertThat(logs.read(STEPS.replace("2024-03-01 10:00", "1970-01-01 00:00")).warnings())
        .anyMatch(warning -> warning.contains("25 years"));
  }

  @Test
  void aTotalIsNoUnusableRow() {
    assertThat(logs.read(STEPS + "Total,2,,,150\n", "strict=true").counts())
        .containsEntry("records", 1L);
  }

  @Test
  void identicalRowsAreCountedAndCanBeDropped() {
    String twice = STEPS + STEPS.substring(STEPS.indexOf('\n') + 1);
    ImportReport report = logs.read(twice);
    assertThat(report.counts()).containsEntry("duplicates", 2L).containsEntry("steps", 4L);
    assertThat(report.warnings())
        .anyMatch(w -> w.startsWith("Line 4 and 1 more") && w.contains("duplicates=drop"));
    logs.read(twice, "duplicates=drop");
    assertThat(logs.all()).isEqualTo(Logs.recordsOf(STEPS));
  }

  @Test
  void rowsThatDifferAnywhereAreNoDuplicates() {
    String text =
        "case,activity,time,test\n1,Lab,2024-03-01,Aa\n1,Lab,2024-03-01,BB\n1,CT,2024-03-01,BB\n";
    assertThat(logs.read(text, "duplicates=drop", "map=CT=Lab").counts())
        .containsEntry("steps", 3L);
  }

  @Test
  void idsThatASpreadsheetRoundedArePointedOut() {
    assertThat(logs.read(STEPS.replace("\n1,", "\n4.5E+11,")).warnings())
        .anyMatch(warning -> warning.startsWith("Line 2") && warning.contains("rounded"));
  }

  @Test
  void aStepAcrossTheAutumnClockChangeLastsAsLongAsItDid() {
    logs.read(
        """
        case,activity,start,end
        1,A,2024-10-27 01:50,2024-10-27 02:40
        1,B,2024-10-27 02:45,2024-10-27 02:10
        1,C,2024-10-27 02:15,2024-10-27 03:05
        """,
        "timezone=Europe/Berlin");
    assertThat(logs.steps()).containsExactly("A 0-50", "B 55-80", "C 85-135");
    String events =
        "case,activity,lifecycle,time\n1,B,start,2024-10-27 02:45\n1,B,complete,2024-10-27 02:10\n";
    assertThat(Logs.steps(Logs.recordsOf(events, "timezone=Europe/Berlin").get(0)))
        .containsExactly("B 0-25");
  }

  @Test
  void overlappingStepsNameDiscover() {
    assertThat(new Logs().read(STEPS).warnings()).noneMatch(w -> w.contains("DISCOVER"));
    assertThat(logs.read(STEPS.replace("B,2024-03-01 10:30", "B,2024-03-01 10:20")).warnings())
        .anyMatch(w -> w.contains("in 1 of 1 cases") && w.contains("DISCOVER twin FROM \"ward\""));
  }

  @Test
  void anAmbiguousFileNamesTheOptionThatSettlesItAndItsChoices() {
    assertThat(choices("case,activity,time\n1,A,03/04/2024\n"))
        .isEqualTo(Map.of("dateFormat", List.of("dmy", "mdy")));
    assertThat(choices("case;activity;time;cost:total\n1;A;2024-03-04;1.234\n"))
        .isEqualTo(Map.of("decimal", List.of("point", "comma")));
    List<String> columns = List.of("Who \"x\"", "What", "time");
    assertThat(choices("\"Who \"\"x\"\"\",What,time\n1,A,2024-03-04\n"))
        .isEqualTo(Map.of("case", columns, "activity", columns));
    assertThat(choices("case,task,step,time\n1,A,B,2024-03-04\n"))
        .isEqualTo(Map.of("activity", List.of("task", "step")));
    assertThat(choices(STEPS.replace("100", "much"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"ocel:global-log\": {}, \"ocel:events\": {}} | OCEL",
        "{\"objectTypes\": [], \"eventTypes\": []}      | OCEL",
        "<log><object-types/><events/></log>            | OCEL",
        "ocel:eid,ocel:activity,ocel:timestamp          | OCEL",
        "SQLite format 3~                               | SQLite"
      })
  void logsWithoutCasesAreRefusedByName(String content, String name) {
    Source file = Source.of("log.csv", content.replace('~', '\0').getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(() -> logs.importing(Limits.DEFAULTS).run(file, Map.of()))
        .hasMessageContainingAll("[WQL-IMPORT]", name);
  }
}

package org.wql.importer.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;
import org.wql.importer.ExportedFile;

class LogExportTest {
  private static List<ExportedFile> exports(List<CaseRecord> records) {
    return List.of(
        LogExport.xes("ward", records, Watchdog.NONE),
        LogExport.csv("ward", records, Watchdog.NONE));
  }

  @ParameterizedTest
  @MethodSource("org.wql.importer.log.ContinuedCasesTest#seeds")
  void anExportImportsToTheSameRecords(long seed) {
    List<CaseRecord> records = Logs.recordsOf(RandomLog.csv(RandomLog.rows(seed, 12)));
    for (ExportedFile file : exports(records)) {
      List<CaseRecord> again = Logs.recordsOf(file.content());
      assertThat(again)
          .extracting(CaseRecord::trace)
          .isEqualTo(records.stream().map(CaseRecord::trace).toList());
      for (int i = 0; i < records.size(); i++) {
        assertThat(again.get(i).variables()).containsAllEntriesOf(records.get(i).variables());
      }
    }
  }

  @Test
  void textStaysTextAndCostsKeepTheirNames() {
    List<CaseRecord> records =
        Logs.recordsOf(
            """
            case,activity,time,Drugs,note
            =1+1,"<A & ""B"" >",2025-07-04 08:00,-12.5,@home
            """,
            "costs=Drugs",
            "timezone=Europe/Berlin",
            "endsWith=Out");
    for (ExportedFile file : exports(records)) {
      assertThat(Logs.recordsOf(file.content(), "timezone=Europe/Berlin", "endsWith=Out"))
          .isEqualTo(records);
      assertThat(String.join(" ", file.warnings())).contains("endsWith", "timezone=Europe/Berlin");
    }
    assertThat(exports(records).get(1).content())
        .contains("\n'=1+1,", ",'@home", ",-12.5,", "08:00:00+02:00");
  }

  @Test
  void aWorkflowWithoutStepsHasNoLog() {
    assertThatThrownBy(() -> exports(List.of(new CaseRecord("a", List.of(), Trace.NONE))))
        .hasMessageContaining("no record with steps");
  }
}

package org.wql.importer.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wql.importer.log.Logs.events;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;

/** A log that comes in parts gives the records of the whole. */
class ContinuedCasesTest {
  private static final String MONDAY = events("Order complete 00", "Pack complete 10");
  private static final String TUESDAY = events("Ship complete 30");

  private final Logs logs = new Logs();

  static LongStream seeds() {
    return LongStream.range(0, 12);
  }

  @Test
  void laterEventsContinueACaseAndNoFileChangesItTwice() {
    logs.read(MONDAY);
    assertThat(logs.read(TUESDAY).counts())
        .containsAllEntriesOf(Map.of("added", 0L, "continued", 1L, "replaced", 0L, "updated", 1L));
    int writes = logs.writes;
    assertThat(logs.read(MONDAY).warnings()).anyMatch(w -> w.contains("existing=replace"));
    logs.read(TUESDAY);
    assertThat(logs.writes).isEqualTo(writes);
    assertThat(logs.steps()).containsExactly("Order 0-0", "Pack 10-10", "Ship 30-30");
  }

  @Test
  void aFileThatStartsACaseWithItsFirstActivityReplacesIt() {
    logs.read(MONDAY);
    assertThat(logs.read(events("Order complete 01", "Ship complete 20")).counts())
        .containsEntry("replaced", 1L);
    assertThat(logs.steps()).containsExactly("Order 0-0", "Ship 19-19");
    assertThat(logs.read(events("Order complete 40", "Ship complete 50")).warnings())
        .anyMatch(warning -> warning.contains("existing=append"));
  }

  @Test
  void theOptionExistingOverridesThat() {
    logs.read(MONDAY);
    for (int round = 0; round < 2; round++) {
      logs.read(events("Order complete 20"), "existing=append");
      assertThat(logs.steps()).containsExactly("Order 0-0", "Pack 10-10", "Order 20-20");
    }
    logs.read(TUESDAY, "existing=replace");
    assertThat(logs.steps()).containsExactly("Ship 0-0");
    assertThatThrownBy(() -> logs.read(TUESDAY, "existing=merge"))
        .hasMessageContaining("[WQL-OPTION]");
  }

  @Test
  void theSameFileUnderOtherNamesReplacesItsCases() {
    logs.read(MONDAY);
    logs.read(MONDAY, "map=Order=Buy");
    assertThat(logs.steps()).containsExactly("Buy 0-0", "Pack 10-10");
    logs.read(MONDAY);
    assertThat(logs.steps()).containsExactly("Order 0-0", "Pack 10-10");
  }

  @Test
  void aCaseThatWasCutIsNotContinued() {
    logs.read(MONDAY);
    logs.read(MONDAY, "cutBefore=Pack");
    assertThat(logs.read(TUESDAY, "cutBefore=Pack").counts()).containsEntry("updated", 0L);
    assertThat(logs.steps()).containsExactly("Order 0-0");
  }

  @Test
  void theCostOfAWholeCaseOutlastsLaterBatches() {
    Map<String, Object> first =
        Map.of("case", "1", "activity", "In", "time", "2025-03-04", "case:cost:total", 80L);
    logs.send(List.of(first));
    logs.send(List.of(Map.of("case", "1", "activity", "Out", "time", "2025-03-05")));
    logs.send(List.of(first));
    assertThat(logs.all().get(0).trace().steps())
        .extracting(Trace.Step::costs)
        .containsExactly(Map.of("cost", 80.0), Map.of());
  }

  @Test
  void aRowThatHadNoEndIsFinishedByTheNextFile() {
    String header = "case,activity,start,end\n";
    String running = header + "1,In,2025-03-04 08:00,2025-03-04 08:05\n1,Stay,2025-03-04 08:10,\n";
    logs.read(running);
    logs.read(header + "1,Stay,2025-03-04 08:10,2025-03-04 09:00\n");
    logs.read(running);
    assertThat(logs.steps()).containsExactly("In 0-5", "Stay 10-60");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void dailyFilesGiveTheRecordsOfOneFile(long seed) {
    List<Map<String, Object>> rows = RandomLog.rows(seed, 12);
    List<String> files = new ArrayList<>();
    for (int from = 0; from < rows.size(); from += 30) {
      files.add(RandomLog.csv(rows.subList(from, Math.min(from + 30, rows.size()))));
    }
    files.forEach(logs::read);
    assertThat(logs.all()).isEqualTo(Logs.recordsOf(RandomLog.csv(rows)));
    int writes = logs.writes;
    files.forEach(logs::read);
    assertThat(logs.writes).isEqualTo(writes);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void batchesInAnyOrderGiveTheStepsOfOneFileAndMayBeSentTwice(long seed) {
    List<Map<String, Object>> rows = RandomLog.rows(seed, 12);
    List<CaseRecord> whole = Logs.recordsOf(RandomLog.csv(rows), "endsWith=C*");
    Collections.shuffle(rows, new Random(seed));
    for (int round = 0, writes = 0; round < 2; round++, writes = logs.writes) {
      for (int from = 0; from < rows.size(); from += 7 + round) {
        logs.send(rows.subList(from, Math.min(from + 7 + round, rows.size())), "endsWith=C*");
      }
      assertThat(round == 0 || logs.writes == writes).as("nothing is written again").isTrue();
    }
    assertThat(logs.all()).isEqualTo(whole);
  }

  @Test
  void identicalEventsInBatchesAreOneUnlessTheirInstancesDiffer() {
    Map<String, Object> row =
        Map.of("case", 7L, "activity", "Lab", "time", LocalDate.of(2025, 3, 4));
    logs.send(List.of(row, row));
    assertThat(logs.steps()).hasSize(1);
    for (Map.Entry<String, String> more :
        List.of(Map.entry("id", "a"), Map.entry("id", "b"), Map.entry("id", "a"))) {
      Map<String, Object> other = new HashMap<>(row);
      other.put(more.getKey(), more.getValue());
      logs.send(List.of(other), "instance=id");
    }
    assertThat(logs.steps()).hasSize(3);
    assertThat(logs.all().get(0).name()).isEqualTo("7");
  }

  @Test
  void aLogThatIsSortedOnDiskGivesTheSameRecords() {
    String text = RandomLog.csv(RandomLog.rows(1, 300));
    assertThat(Logs.recordsOf(text, "batchSize=5")).isEqualTo(Logs.recordsOf(text));
    String xes = LogExport.xes("ward", Logs.recordsOf(text), Watchdog.NONE).content();
    String renamed = xes.replace("\"c299\"", "\"c0\"");
    assertThat(Logs.recordsOf(renamed, "batchSize=5"))
        .hasSize(300)
        .isEqualTo(Logs.recordsOf(renamed));
  }
}

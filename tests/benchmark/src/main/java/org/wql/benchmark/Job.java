package org.wql.benchmark;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What can be run alone. Each reports one or more comparisons. */
enum Job {
  FIBONACCI,
  EPPSTEIN,
  YEN,
  VISITS,
  SIMPY,
  QUEUES,
  TIMER,
  AUTO,
  SENSITIVITY,
  OPEN,
  IMPORT,
  DISCOVER,
  FIND,
  WORKBENCH,
  BOLT,
  START;

  boolean needsLog() {
    return this == IMPORT || this == DISCOVER || this == WORKBENCH || this == OPEN;
  }

  private static Path sepsis(@Nullable Path log) {
    return Objects.requireNonNull(log).resolveSibling("sepsis.xes.gz");
  }

  void run(@Nullable Path log, Consumer<Comparison> report) throws Exception {
    switch (this) {
      case FIBONACCI -> AllPaths.compare(report);
      case EPPSTEIN -> BestPaths.compareWithEppstein(report);
      case YEN -> BestPaths.compareWithYen(report);
      case VISITS -> ExpectedVisits.compare(report);
      case SIMPY -> Regions.compare(report);
      case TIMER -> MethodChoice.compareTimer(report);
      case AUTO -> MethodChoice.compareAuto(report);
      case SENSITIVITY -> SharedSolutions.compareSensitivity(report);
      case OPEN -> SharedSolutions.compareOpenCases(sepsis(log), report);
      case QUEUES -> Queues.compare(report);
      case IMPORT -> LogImport.compare(Objects.requireNonNull(log), report);
      case DISCOVER -> LogDiscovery.compare(Objects.requireNonNull(log), report);
      case FIND -> Search.compare(report);
      case WORKBENCH -> {
        Path sepsis = sepsis(log);
        WorkbenchWaits.compare(sepsis, report);
        LogReport.compare(sepsis, report);
      }
      case BOLT -> RoundTrip.compare(report);
      case START -> StartUp.compare(report);
    }
  }
}

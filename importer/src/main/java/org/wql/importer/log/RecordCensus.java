package org.wql.importer.log;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;

/** Counts the records that a log gives, and notes what a reader should know about them. */
final class RecordCensus {
  /** Longer than any process, and shorter than the way back to 1970. */
  private static final long SUSPECT_MICROS = TimeUnit.DAYS.toMicros(25 * 365);

  private final Examples empty = new Examples();
  private final Examples ancient = new Examples();
  private long records;
  private long steps;
  private long open;
  private long overlapping;

  void add(CaseRecord record) {
    Trace trace = record.trace();
    records++;
    steps += trace.steps().size();
    open += trace.open() ? 1 : 0;
    overlapping += overlaps(trace) ? 1 : 0;
    if (trace.equals(Trace.NONE)) {
      empty.add(record.name());
    } else if (trace.end() - trace.start() > SUSPECT_MICROS) {
      ancient.add(record.name());
    }
  }

  private static boolean overlaps(Trace trace) {
    long ready = Long.MIN_VALUE;
    for (Trace.Step step : trace.steps()) {
      if (step.start() < ready && step.end() > step.start()) {
        return true;
      }
      ready = Math.max(ready, step.end());
    }
    return false;
  }

  long steps() {
    return steps;
  }

  void report(Map<String, Long> counts, Findings findings) {
    counts.put("records", records);
    counts.put("steps", steps);
    if (open > 0) {
      counts.put("open", open);
    }
    empty.warn(findings, "These cases have no events, and count in no figure: %s.");
    ancient.warn(
        findings, "These cases last more than 25 years, so a date may be a placeholder: %s.");
  }

  /** For a workflow of direct successions, which has no parallel work. */
  void warnOfOverlaps(String workflow, Findings findings) {
    if (overlapping > 0) {
      findings.warn(
          ("Steps overlap in %d of %d cases, but this workflow runs them one after another, which"
                  + " skews what-ifs. DISCOVER twin FROM \"%s\" builds one with parallel work.")
              .formatted(overlapping, records, workflow.replace("\"", "\\\"")));
    }
  }
}

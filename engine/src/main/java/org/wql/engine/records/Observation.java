package org.wql.engine.records;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Trace;
import org.wql.engine.replay.CaseSegment;
import org.wql.engine.replay.SpanAllocation;

/**
 * What an expression about a log is evaluated on: a case, or one step or visit of a case. Instants
 * and lengths are in microseconds.
 *
 * @param step null for a whole case, and for a visit that the log shows no step for
 * @param length its time; {@link #UNKNOWN} for a case that did not get from FROM to TO
 * @param waiting how long a step could have been worked on, and was not
 */
public record Observation(
    CaseRecord record,
    boolean isCase,
    Trace.@Nullable Step step,
    long start,
    long end,
    long length,
    Map<String, Double> costs,
    long waiting) {
  public static final long UNKNOWN = -1;

  /** A case, with the time and costs of the given part of it. */
  public static Observation ofCase(CaseRecord record, @Nullable CaseSegment segment) {
    Trace trace = record.trace();
    return new Observation(
        record,
        true,
        null,
        trace.start(),
        trace.end(),
        segment == null ? UNKNOWN : segment.micros(),
        segment == null ? Map.of() : segment.costs(),
        0);
  }

  /** A step waits from the end of all steps that started before it, and while it is suspended. */
  public static List<Observation> ofSteps(CaseRecord record) {
    List<Observation> steps = new ArrayList<>(record.trace().steps().size());
    long ready = record.trace().start();
    for (Trace.Step step : record.trace().steps()) {
      long waiting = Math.max(0, step.start() - ready) + step.suspended();
      steps.add(
          new Observation(
              record,
              false,
              step,
              step.start(),
              step.end(),
              step.end() - step.start(),
              step.costs(),
              waiting));
      ready = Math.max(ready, step.end());
    }
    return steps;
  }

  /** Seconds, or a cost; null where the length is unknown. */
  public @Nullable Double amount(Measure measure) {
    if (length == UNKNOWN) {
      return null;
    }
    return measure.isTime()
        ? SpanAllocation.seconds(length)
        : costs.getOrDefault(measure.name(), 0.0);
  }
}

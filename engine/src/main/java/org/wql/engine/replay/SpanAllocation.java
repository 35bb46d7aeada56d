package org.wql.engine.replay;

import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;

/**
 * Divides a case's span among its steps and the waits before them. Time that overlaps an earlier
 * step is not counted twice, so the parts add up to the span exactly.
 */
public final class SpanAllocation {
  private SpanAllocation() {}

  /** How long a step was waited for, after all before it had ended at the given instant. */
  public static long waitFor(Trace.Step step, long ready) {
    return Math.max(0, step.start() - ready);
  }

  /** How much of a step lies after that instant. */
  public static long length(Trace.Step step, long ready) {
    return Math.max(0, step.end() - Math.max(ready, step.start()));
  }

  /** How much of that length was suspended, and so counts as waiting. */
  public static long suspended(Trace.Step step, long ready) {
    return Math.min(step.suspended(), length(step, ready));
  }

  public static double seconds(long micros) {
    return micros / 1e6;
  }

  /** False for a record that only states facts. */
  public static boolean wasSeen(CaseRecord record) {
    return !record.trace().equals(Trace.NONE);
  }
}

package org.wql.engine.discovery;

import java.time.Instant;
import org.wql.engine.model.Workflow;

/** Tells how long the cases of a workflow take, which need not be stored. */
public interface CaseSimulator {
  /** For cases that each run alone. */
  TimeSummary alone(Workflow workflow);

  /** For so many cases that arrive from an instant on, and compete. */
  TimeSummary underLoad(Workflow workflow, int cases, Instant start);
}

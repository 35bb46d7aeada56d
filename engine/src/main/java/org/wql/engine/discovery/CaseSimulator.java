package org.wql.engine.discovery;

import java.time.Instant;
import org.wql.engine.model.Workflow;

/** Tells how long the cases of a workflow take, which need not be stored. */
public interface CaseSimulator {
  /** For so many cases that each run alone. */
  TimeSummary alone(Workflow workflow, int runs);

  /**
   * For about so many cases in all, which arrive in replications from an instant on, and compete.
   */
  TimeSummary underLoad(Workflow workflow, int runs, int casesPerReplication, Instant start);
}

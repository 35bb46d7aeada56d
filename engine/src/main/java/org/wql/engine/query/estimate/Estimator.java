package org.wql.engine.query.estimate;

import org.wql.engine.catalog.Execution;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Explain;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.result.Result;

/** Answers ESTIMATE, EXPLAIN and SENSITIVITY. */
public final class Estimator {
  private final Execution execution;

  public Estimator(Execution execution) {
    this.execution = execution;
  }

  public Result estimate(Estimate estimate) {
    return new Estimation(execution, estimate).result();
  }

  public Result explain(Explain explain) {
    return Explanation.of(new Estimation(execution, explain.estimate()));
  }

  public Result sensitivity(Sensitivity sensitivity) {
    return new OneWaySensitivity(execution, sensitivity).result();
  }
}

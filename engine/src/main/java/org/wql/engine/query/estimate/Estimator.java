package org.wql.engine.query.estimate;

import java.util.function.Consumer;
import org.wql.engine.analysis.DiagramSource;
import org.wql.engine.analysis.MethodSelection;
import org.wql.engine.analysis.Scenario;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.RunnableModel;
import org.wql.engine.catalog.Execution;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Explain;
import org.wql.engine.plan.Question;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.result.Result;
import org.wql.engine.solution.Figure;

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

  /** What runs for a question. */
  public RunnableModel model(Question question, Consumer<String> warnings) {
    return Scenario.of(DiagramSource.request(execution, question, warnings)).model();
  }

  /** The probability that a run of the model succeeds; 0 if none does. */
  public Figure reach(RunnableModel model, Options options) {
    try {
      return new MethodSelection(execution, options).success(model).solution().success();
    } catch (WqlException e) {
      if (e.code() != ErrorCode.CANNOT_FINISH) {
        throw e;
      }
      return Figure.exact(0);
    }
  }
}

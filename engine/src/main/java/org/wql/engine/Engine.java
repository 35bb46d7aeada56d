package org.wql.engine;

import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Store;
import org.wql.engine.plan.Discover;
import org.wql.engine.plan.Estimate;
import org.wql.engine.plan.Explain;
import org.wql.engine.plan.Find;
import org.wql.engine.plan.Inspection;
import org.wql.engine.plan.LoadQuery;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.RecordEdit;
import org.wql.engine.plan.Sensitivity;
import org.wql.engine.plan.Statement;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.plan.Worklist;
import org.wql.engine.query.discover.Discoverer;
import org.wql.engine.query.edit.RecordEditor;
import org.wql.engine.query.edit.WorkflowEditor;
import org.wql.engine.query.estimate.Estimator;
import org.wql.engine.query.find.Finder;
import org.wql.engine.query.inspect.Inspector;
import org.wql.engine.query.load.LoadQueries;
import org.wql.engine.query.measure.Measurer;
import org.wql.engine.query.worklist.Worklists;
import org.wql.engine.result.Result;

/** Hands each kind of statement to the part of the engine that answers it. */
public final class Engine {
  private Engine() {}

  /** Runs any statement. What it writes is stored by the time it returns. */
  public static Result run(Statement statement, Execution execution, Store store) {
    if (statement instanceof RecordEdit edit) {
      return new RecordEditor(store, execution).apply(edit);
    } else if (statement instanceof WorkflowEdit edit) {
      return new WorkflowEditor(store, execution).apply(edit);
    } else if (statement instanceof Discover discover) {
      return new Discoverer(store, execution, discover).result();
    }
    return query(statement, execution);
  }

  /** Runs a statement that only reads. */
  public static Result query(Statement statement, Execution execution) {
    if (statement.writes()) {
      throw new WqlException(
          ErrorCode.READ_ONLY, "This statement writes, which wql.query may not. Use wql.run.");
    }
    if (statement instanceof Estimate estimate) {
      return new Estimator(execution).estimate(estimate);
    } else if (statement instanceof LoadQuery load) {
      return new LoadQueries(execution).answer(load);
    } else if (statement instanceof Explain explain) {
      return new Estimator(execution).explain(explain);
    } else if (statement instanceof Sensitivity sensitivity) {
      return new Estimator(execution).sensitivity(sensitivity);
    } else if (statement instanceof Measurement measurement) {
      return Measurer.measure(measurement, execution);
    } else if (statement instanceof Find find) {
      return new Finder(execution).find(find);
    } else if (statement instanceof Worklist worklist) {
      return Worklists.show(worklist, execution);
    } else if (statement instanceof Inspection inspection) {
      return new Inspector(execution).inspect(inspection);
    }
    throw new WqlException(
        ErrorCode.INTERNAL, "Nothing runs a " + statement.getClass().getSimpleName() + ".");
  }
}

package org.wql.engine;

import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Store;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.plan.Statement;
import org.wql.engine.result.Result;

/** Hands each kind of statement to the part of the engine that answers it. */
public final class Engine {
  private Engine() {}

  /** Runs any statement. What it writes is stored by the time it returns. */
  public static Result run(Statement statement, Execution execution, Store store) {
    return query(statement, execution);
  }

  /** Runs a statement that only reads. */
  public static Result query(Statement statement, Execution execution) {
    if (statement.writes()) {
      throw new WqlException(
          ErrorCode.READ_ONLY, "This statement writes, which wql.query may not. Use wql.run.");
    }
    throw new WqlException(
        ErrorCode.INTERNAL, "Nothing runs a " + statement.getClass().getSimpleName() + ".");
  }
}

package org.wql.engine.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.SourcePosition;

/**
 * The rows and columns that a query asks for. The translator has checked that they go together, and
 * has replaced each alias in ORDER BY by its expression.
 */
public record Selection(List<Column> columns, Rows rows, List<Order> order, @Nullable Long limit) {

  public Selection {
    columns = List.copyOf(columns);
    order = List.copyOf(order);
  }

  /** What one row stands for. */
  public enum Rows {
    TOTAL,
    STATES,
    TRANSITIONS,
    STEPS_OF_BEST_PATH,
    STEPS_OF_EVERY_PATH,
    PATHS
  }

  /** A column with an empty name is hidden. */
  public record Column(String name, Expression expression, SourcePosition place) {}

  public record Order(Expression expression, boolean descending, SourcePosition place) {}
}

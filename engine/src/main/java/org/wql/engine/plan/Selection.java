package org.wql.engine.plan;

import java.util.List;
import java.util.stream.Stream;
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

  /** The columns that are not hidden. */
  public List<Column> shown() {
    return columns.stream().filter(column -> !column.name().isEmpty()).toList();
  }

  /** Those of all columns and sort keys. */
  public Stream<Expression> expressions() {
    return Stream.concat(
        columns.stream().map(Column::expression), order.stream().map(Order::expression));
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

package org.wql.engine.analysis;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Trail;
import org.wql.engine.plan.Expression;

/**
 * A row before its columns are worked out.
 *
 * @param key what the same row is known by in another scenario, worked out only when needed
 * @param leaves the value of each part of a column: a {@link Figure} or a plain value
 */
public record RowFigures(
    Supplier<Object> key,
    Function<Expression, @Nullable Object> leaves,
    Supplier<List<Trail>> drawing) {
  /** This row with one more value. */
  public RowFigures with(Expression leaf, @Nullable Object value) {
    return new RowFigures(key, each -> each.equals(leaf) ? value : leaves.apply(each), drawing);
  }
}

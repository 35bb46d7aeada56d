package org.wql.engine.result;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Trail;

/**
 * One row.
 *
 * @param values one for each column: null, String, Boolean, Long, Double, or a list or map of these
 * @param drawing what to draw, worked out only when asked for
 */
public record Row(List<@Nullable Object> values, Supplier<List<Trail>> drawing) {
  public static Row of(@Nullable Object... values) {
    return new Row(Arrays.asList(values), List::of);
  }
}

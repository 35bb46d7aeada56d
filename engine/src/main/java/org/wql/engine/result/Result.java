package org.wql.engine.result;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The answer to one statement.
 *
 * @param rows computed as they are read
 * @param info plain values as in a row, always with {@code warnings}; final once all rows are read
 */
public record Result(
    List<Heading> columns, Iterator<Row> rows, Supplier<Map<String, Object>> info) {
  public static Result of(List<Heading> columns, List<Row> rows, List<String> warnings) {
    Map<String, Object> info = Map.of("warnings", List.copyOf(warnings));
    return new Result(columns, rows.iterator(), () -> info);
  }
}

package org.wql.engine.query.measure;

import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.engine.records.Band;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Row;

/** Puts the rows of a MEASURE in order, and fills in their columns. */
final class MeasuredTable {
  private record Sortable(MeasuredRow row, List<@Nullable Object> keys) {}

  private final Selection selection;
  private final MeasuredColumns columns;
  private final Set<String> costs;

  MeasuredTable(Selection selection, MeasuredColumns columns, Set<String> costs) {
    this.selection = selection;
    this.columns = columns;
    this.costs = costs;
  }

  List<Heading> headings() {
    return selection.shown().stream()
        .map(column -> new Heading(column.name(), columns.unit(column.expression())))
        .toList();
  }

  List<Row> rows(List<MeasuredRow> unordered) {
    List<Selection.Order> order = selection.order();
    List<Expression> keys = order.stream().map(this::sortKey).toList();
    List<Selection.Column> shown = selection.shown();
    return unordered.stream()
        .map(row -> new Sortable(row, map(keys, key -> columns.value(key, row, nameOf(key)))))
        .sorted(Comparator.comparing(Sortable::keys, byKeys(key -> order.get(key).descending())))
        .limit(Objects.requireNonNullElse(selection.limit(), Long.MAX_VALUE))
        .map(Sortable::row)
        .map(
            row ->
                new Row(
                    map(shown, column -> columns.shown(column.expression(), row, column.name())),
                    row.tally().drawing()))
        .toList();
  }

  private static <T> List<@Nullable Object> map(List<T> all, Function<T, @Nullable Object> value) {
    List<@Nullable Object> values = new ArrayList<>(all.size());
    all.forEach(each -> values.add(value.apply(each)));
    return values;
  }

  private String nameOf(Expression key) {
    return selection.shown().stream()
        .filter(column -> column.expression().equals(key))
        .map(Selection.Column::name)
        .findFirst()
        .orElse("A key of ORDER BY");
  }

  private Expression sortKey(Selection.Order order) {
    if (order.expression() != Expression.Field.COSTS) {
      return order.expression();
    } else if (costs.size() > 1) {
      throw new WqlException(
          ErrorCode.COLUMNS,
          order.place(),
          "Which cost shall order the rows? There are " + String.join(", ", costs) + ".");
    }
    return new Expression.Amount(new Measure(costs.stream().findAny().orElse("cost")));
  }

  /** By the first key that differs. Null comes last, in either direction. */
  static Comparator<List<@Nullable Object>> byKeys(IntPredicate descending) {
    return (first, second) -> {
      int sign = 0;
      for (int key = 0; key < first.size() && sign == 0; key++) {
        Object one = first.get(key);
        Object other = second.get(key);
        if (one == null || other == null) {
          sign = Boolean.compare(one == null, other == null);
        } else {
          sign = descending.test(key) ? compare(other, one) : compare(one, other);
        }
      }
      return sign;
    };
  }

  /**
   * Numbers, instants and bands by size, and all else by its text; a variable may have values of
   * several types.
   */
  static int compare(Object first, Object second) {
    if (first instanceof Number one && second instanceof Number other) {
      return Double.compare(one.doubleValue(), other.doubleValue());
    } else if (first instanceof Number || second instanceof Number) {
      return first instanceof Number ? -1 : 1;
    } else if (first instanceof ZonedDateTime one && second instanceof ZonedDateTime other) {
      return one.toInstant().compareTo(other.toInstant());
    } else if (first instanceof Band one && second instanceof Band other) {
      return Integer.compare(one.position(), other.position());
    }
    return Uris.ORDER.compare(first.toString(), second.toString());
  }
}

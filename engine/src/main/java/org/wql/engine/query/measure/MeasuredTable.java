package org.wql.engine.query.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Expression.Field;
import org.wql.engine.plan.Measurement;
import org.wql.engine.plan.Selection;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Row;

/** Turns tallies into the columns and the order that a MEASURE asks for. */
final class MeasuredTable {
  private final Selection selection;
  private final @Nullable String groupVariable;
  private final Set<String> costs;

  MeasuredTable(Measurement measurement, Set<String> costs) {
    selection = measurement.selection();
    groupVariable = measurement.groupByVariable();
    this.costs = costs;
  }

  private List<Selection.Column> shown() {
    return selection.columns().stream().filter(column -> !column.name().isEmpty()).toList();
  }

  List<Heading> headings() {
    return shown().stream()
        .map(column -> new Heading(column.name(), unit(column.expression())))
        .toList();
  }

  Iterator<Row> rows(List<RowTally> tallies, long started) {
    record Sortable(RowTally tally, List<@Nullable Object> keys) {}
    Comparator<Sortable> order = Comparator.comparingInt(unused -> 0);
    for (int i = 0; i < selection.order().size(); i++) {
      int key = i;
      Comparator<Object> values = MeasuredTable::compare;
      order =
          order.thenComparing(
              row -> row.keys().get(key),
              Comparator.nullsLast(
                  selection.order().get(i).descending() ? values.reversed() : values));
    }
    List<Expression> keys = selection.order().stream().map(this::sortKey).toList();
    List<Expression> columns = shown().stream().map(Selection.Column::expression).toList();
    return tallies.stream()
        .map(tally -> new Sortable(tally, values(keys, tally, started)))
        .sorted(order)
        .limit(Objects.requireNonNullElse(selection.limit(), Long.MAX_VALUE))
        .map(row -> new Row(values(columns, row.tally(), started), row.tally().drawing()))
        .iterator();
  }

  private Expression sortKey(Selection.Order order) {
    if (order.expression() != Field.COSTS) {
      return order.expression();
    } else if (costs.size() > 1) {
      throw new WqlException(
          ErrorCode.COLUMNS,
          order.place(),
          "Which cost shall order the rows? There are " + String.join(", ", costs) + ".");
    }
    return new Expression.Amount(new Measure(costs.stream().findAny().orElse("cost")));
  }

  private List<@Nullable Object> values(List<Expression> columns, RowTally tally, long started) {
    List<@Nullable Object> values = new ArrayList<>(columns.size());
    columns.forEach(column -> values.add(value(column, tally, started)));
    return values;
  }

  private @Nullable Object value(Expression column, RowTally tally, long started) {
    if (isGroup(column)) {
      return tally.group();
    } else if (column == Field.COSTS) {
      Map<String, @Nullable Double> means = new TreeMap<>();
      costs.forEach(name -> means.put(name, tally.mean(new Measure(name))));
      return means;
    } else if (column instanceof Field field) {
      return field == Field.STARTED
          ? tally.fields().getOrDefault(field, started)
          : tally.fields().get(field);
    } else if (column instanceof Expression.NumberLiteral literal) {
      return literal.number();
    } else if (column instanceof Expression.BinaryOperation arithmetic
        && value(arithmetic.left(), tally, started) instanceof Number left
        && value(arithmetic.right(), tally, started) instanceof Number right) {
      double result = arithmetic.operator().apply(left.doubleValue(), right.doubleValue());
      return Double.isFinite(result) ? result : null;
    }
    return tally.figure(column);
  }

  boolean isGroup(Expression column) {
    return groupVariable != null
        && column.equals(new Expression.Amount(new Measure(groupVariable)));
  }

  /** Numbers by size, and all else by its text; a variable may have values of several types. */
  static int compare(Object first, Object second) {
    if (first instanceof Number a && second instanceof Number b) {
      return Double.compare(a.doubleValue(), b.doubleValue());
    } else if (first instanceof Number || second instanceof Number) {
      return first instanceof Number ? -1 : 1;
    }
    return Uris.ORDER.compare(first.toString(), second.toString());
  }

  /** The time or cost that a column is about, if it is about one. */
  static @Nullable Measure measureOf(Expression column) {
    if (column instanceof Expression.Amount amount) {
      return amount.measure();
    } else if (column instanceof Expression.Percentile percentile) {
      return percentile.measure();
    } else if (column instanceof Expression.Stddev stddev) {
      return stddev.measure();
    }
    return column instanceof Expression.Chance chance ? chance.measure() : null;
  }

  private static Heading.Unit unit(Expression column) {
    if (column instanceof Expression.Chance
        || column == Field.PROBABILITY
        || column == Field.REACH) {
      return Heading.Unit.PROBABILITY;
    }
    return Measure.TIME.equals(measureOf(column)) ? Heading.Unit.TIME : Heading.Unit.PLAIN;
  }
}

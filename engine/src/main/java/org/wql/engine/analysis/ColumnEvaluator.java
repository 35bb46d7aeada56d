package org.wql.engine.analysis;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Operator;
import org.wql.engine.model.Measure;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.LogFunction;
import org.wql.engine.records.LogWord;
import org.wql.engine.result.Heading;
import org.wql.engine.solution.Figure;

/** Works out a column's value in a row. A number is a {@link Figure} until it is shown. */
public final class ColumnEvaluator {
  /** The rows of the first scenario, by their keys; empty without a difference to work out. */
  private final Map<Object, RowFigures> baseline;

  public ColumnEvaluator(Map<Object, RowFigures> baseline) {
    this.baseline = baseline;
  }

  public static boolean hasDelta(Expression column) {
    return column instanceof Expression.Delta
        || (column instanceof Expression.BinaryOperation sum
            && (hasDelta(sum.left()) || hasDelta(sum.right())));
  }

  public @Nullable Object value(Expression column, RowFigures line) {
    if (column instanceof Expression.NumberLiteral literal) {
      return Figure.exact(literal.number());
    } else if (column instanceof Expression.Delta delta) {
      if (line.leaves().apply(delta) instanceof Figure paired) {
        return paired;
      }
      RowFigures first = baseline.get(line.key().get());
      return difference(
          value(delta.operand(), line),
          first == null ? null : value(delta.operand(), first),
          line.equals(first));
    } else if (column instanceof Expression.BinaryOperation sum) {
      Figure left = number(value(sum.left(), line));
      Figure right = number(value(sum.right(), line));
      return left == null
              || right == null
              || (sum.operator() == Operator.DIVIDED && right.value() == 0)
          ? null
          : left.apply(sum.operator(), right);
    }
    return line.leaves().apply(column);
  }

  /** A row that the first scenario lacks is compared with nothing, which is 0. */
  private static @Nullable Object difference(
      @Nullable Object own, @Nullable Object first, boolean same) {
    if (own instanceof Map<?, ?> costs) {
      Map<Object, @Nullable Object> differences = new LinkedHashMap<>();
      costs.forEach(
          (name, cost) ->
              differences.put(
                  name,
                  difference(
                      cost, first instanceof Map<?, ?> others ? others.get(name) : null, same)));
      return differences;
    }
    Figure figure = number(own);
    Figure other = Objects.requireNonNullElse(number(first), Figure.exact(0));
    if (figure == null) {
      return null;
    }
    Figure difference = figure.apply(Operator.MINUS, other);
    // What rounding leaves of two equal figures must not become the divisor of a ratio.
    boolean equal = Decimals.compare(figure.value(), other.value()) == 0;
    return same
        ? Figure.exact(0)
        : equal ? Figure.around(0, figure.error() + other.error()) : difference;
  }

  public static @Nullable Figure number(@Nullable Object value) {
    return value instanceof Number number
        ? Figure.exact(number.doubleValue())
        : value instanceof Figure figure ? figure : null;
  }

  private static boolean isCount(Expression column) {
    return column instanceof Expression.Field
        || (column instanceof Expression.Amount amount
            && LogWord.named(amount.measure().name()) == LogWord.STEPS)
        || (column instanceof Expression.CaseValue value
            && LogFunction.calledBy(value.formula()) == LogFunction.COUNT);
  }

  /** As a row shows it. */
  public static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Map<?, ?> costs) {
      Map<Object, @Nullable Object> plain = new LinkedHashMap<>();
      costs.forEach((name, cost) -> plain.put(name, plain(cost)));
      return plain;
    }
    return value instanceof Figure figure
        ? (Double.isFinite(figure.value()) ? (Object) (figure.value() + 0.0) : null)
        : value;
  }

  public static Heading.Unit unit(Expression column) {
    return unit(column, part -> null);
  }

  /** The function gives the unit of the parts that only the caller knows, and null for others. */
  public static Heading.Unit unit(
      Expression column, Function<Expression, Heading.@Nullable Unit> known) {
    Heading.Unit given = known.apply(column);
    if (given != null) {
      return given;
    } else if (column instanceof Expression.Delta delta) {
      return unit(delta.operand(), known);
    } else if (column instanceof Expression.BinaryOperation sum) {
      Heading.Unit left = unit(sum.left(), known);
      Heading.Unit right = unit(sum.right(), known);
      if (sum.operator() == Operator.PLUS || sum.operator() == Operator.MINUS) {
        return left == right ? left : Heading.Unit.PLAIN;
      }
      // A count keeps a time a time, while a number is often a change of unit, as in time / 60.
      boolean time =
          (left == Heading.Unit.TIME && right != Heading.Unit.TIME && isCount(sum.right()))
              || (right == Heading.Unit.TIME
                  && sum.operator() == Operator.TIMES
                  && left != Heading.Unit.TIME
                  && isCount(sum.left()));
      return time ? Heading.Unit.TIME : Heading.Unit.PLAIN;
    } else if (column instanceof Expression.Chance
        || column == Expression.LoadField.LOAD
        || column == Expression.LoadField.UTILIZATION
        || column == Expression.Field.PROBABILITY
        || column == Expression.Field.REACH) {
      return Heading.Unit.PROBABILITY;
    }
    Measure measure = ColumnDemand.measureOf(column);
    return measure != null && measure.cost() == null ? Heading.Unit.TIME : Heading.Unit.PLAIN;
  }
}

package org.wql.engine.query.find;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Comparison;
import org.wql.engine.base.Operator;
import org.wql.engine.catalog.NamePattern;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.Formula;

/** Compares and adds up the values of attributes. A list compares as any one of its items. */
record Operands(Match match, SearchContext search) {
  static List<?> items(@Nullable Object value) {
    if (value == null) {
      return List.of();
    }
    return value instanceof List<?> list ? list : List.of(value);
  }

  /** Text counts where it is a number, as it often is in RDF. An Integer is a state. */
  private static @Nullable Double number(Object value) {
    if (value instanceof Double || value instanceof Long) {
      return ((Number) value).doubleValue();
    }
    try {
      return value instanceof String text && text.length() < 100
          ? new BigDecimal(text.strip()).doubleValue()
          : null;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  static @Nullable Double apply(Operator operator, Object left, Object right) {
    Double first = number(left);
    Double second = number(right);
    double result = first == null || second == null ? Double.NaN : operator.apply(first, second);
    return Double.isFinite(result) ? result : null;
  }

  static @Nullable Object aggregate(Formula.Aggregate.Function function, List<Object> values) {
    DoubleStream numbers =
        values.stream().map(Operands::number).filter(Objects::nonNull).mapToDouble(each -> each);
    return switch (function) {
      case COUNT -> values.stream().filter(value -> !Boolean.FALSE.equals(value)).count();
      case SUM -> numbers.sum();
      case AVG -> orNull(numbers.average());
      case MIN -> orNull(numbers.min());
      case MAX -> orNull(numbers.max());
    };
  }

  private static @Nullable Double orNull(OptionalDouble number) {
    return number.isPresent() ? number.getAsDouble() : null;
  }

  @Nullable Boolean compare(Comparison comparison, Object left, Object right) {
    if (comparison == Comparison.NOT_EQUAL) {
      return !Boolean.TRUE.equals(compare(Comparison.EQUAL, left, right));
    }
    boolean unknown = false;
    for (Object first : items(left)) {
      for (Object second : items(right)) {
        search.budget().spend(1);
        Integer sign = sign(first, second);
        if (sign != null && comparison.holds(sign)) {
          return true;
        }
        unknown |= sign == null && comparison != Comparison.EQUAL;
      }
    }
    return unknown ? null : false;
  }

  /** Null for values that differ and have no order. */
  private @Nullable Integer sign(Object left, Object right) {
    if (left instanceof Double
        || left instanceof Long
        || right instanceof Double
        || right instanceof Long) {
      Double first = number(left);
      Double second = number(right);
      return first == null || second == null ? null : Double.compare(first + 0.0, second + 0.0);
    } else if (left instanceof String || right instanceof String) {
      return Uris.ORDER.compare(text(left), text(right));
    }
    return left.equals(right) ? 0 : null;
  }

  boolean like(Object texts, Object patterns) {
    return items(patterns).stream()
        .map(pattern -> new NamePattern(text(pattern)))
        .anyMatch(pattern -> items(texts).stream().map(this::text).anyMatch(pattern::matches));
  }

  private String text(Object value) {
    String text = search.attributes().text(match, value);
    search.budget().spend(text.length());
    return text;
  }
}

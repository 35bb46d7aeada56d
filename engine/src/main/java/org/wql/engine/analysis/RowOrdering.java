package org.wql.engine.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;

/** ORDER BY. Ties keep their order, and null comes last. */
public final class RowOrdering {
  private record Keyed(RowFigures line, List<@Nullable Object> keys) {}

  private RowOrdering() {}

  /** Refuses to order by all costs where there are several. */
  public static void check(List<Selection.Order> order, Set<String> costs) {
    for (Selection.Order key : order) {
      if (key.expression().leaves().anyMatch(Expression.Field.COSTS::equals) && costs.size() > 1) {
        throw new WqlException(
            ErrorCode.COLUMNS,
            key.place(),
            "ORDER BY costs could mean " + String.join(" or ", costs) + ". Say which one.");
      }
    }
  }

  static List<RowFigures> sorted(
      List<RowFigures> lines,
      List<Selection.Order> order,
      ColumnEvaluator columns,
      Watchdog watchdog) {
    List<Keyed> keyed = new ArrayList<>();
    for (RowFigures line : lines) {
      watchdog.check();
      List<@Nullable Object> keys = new ArrayList<>();
      for (Selection.Order key : order) {
        Object value = ColumnEvaluator.plain(columns.value(key.expression(), line));
        keys.add(
            value instanceof Map<?, ?> costs
                ? costs.values().stream().filter(Objects::nonNull).findFirst().orElse(null)
                : value);
      }
      keyed.add(new Keyed(line, keys));
    }
    keyed.sort(
        (one, other) -> {
          int sign = 0;
          for (int key = 0; key < order.size() && sign == 0; key++) {
            sign = compare(one.keys().get(key), other.keys().get(key), order.get(key).descending());
          }
          return sign;
        });
    return keyed.stream().map(Keyed::line).toList();
  }

  private static int compare(@Nullable Object one, @Nullable Object other, boolean descending) {
    if (one == null || other == null) {
      return Boolean.compare(one == null, other == null);
    }
    int sign =
        one instanceof Number first && other instanceof Number second
            ? Double.compare(rounded(first.doubleValue()), rounded(second.doubleValue()))
            : Uris.ORDER.compare(one.toString(), other.toString());
    return descending ? -sign : sign;
  }

  /**
   * To about twelve digits, so that the next key decides between figures that differ by rounding.
   */
  private static double rounded(double value) {
    return Double.longBitsToDouble((Double.doubleToLongBits(value) + (1 << 11)) & -(1 << 12));
  }
}

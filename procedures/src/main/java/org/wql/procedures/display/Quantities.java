package org.wql.procedures.display;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes values for people: {@code 1 h 12 min}, {@code 41.6%}, {@code 1234.57}. */
public final class Quantities {
  private record Unit(String symbol, double seconds) {}

  private static final List<Unit> UNITS =
      List.of(new Unit("d", 86_400), new Unit("h", 3_600), new Unit("min", 60), new Unit("s", 1));
  private static final double LARGEST_IN_FULL = 1e15;
  private static final double SMALLEST_IN_FULL = 1e-4;

  private Quantities() {}

  /**
   * Any value of a row.
   *
   * @param unit as in {@link Answer#unit}
   */
  public static String shown(@Nullable Object value, String unit) {
    if (value instanceof Number number) {
      return switch (unit) {
        case "time" -> duration(number.doubleValue());
        case "probability" -> percentage(number.doubleValue());
        default -> value instanceof Long ? value.toString() : number(number.doubleValue());
      };
    } else if (value instanceof Collection<?> list) {
      return list.stream().map(item -> shown(item, unit)).collect(Collectors.joining(", "));
    } else if (value instanceof Map<?, ?>) {
      return new TreeMap<>(CypherValues.map(value))
          .entrySet().stream()
              .map(entry -> entry.getKey() + " = " + shown(entry.getValue(), unit))
              .collect(Collectors.joining(", "));
    }
    return Objects.toString(value, "");
  }

  /** Seconds in their two largest units. */
  public static String duration(double seconds) {
    if (seconds < 0) {
      return "-" + duration(-seconds);
    } else if (!(seconds < LARGEST_IN_FULL)) {
      return number(seconds) + " s";
    }
    for (int i = 0; i + 1 < UNITS.size(); i++) {
      Unit large = UNITS.get(i);
      Unit small = UNITS.get(i + 1);
      // What the next smaller pair of units would round up to this unit is written in this unit.
      double rounding = i + 2 < UNITS.size() ? UNITS.get(i + 2).seconds / 2 : 0.05;
      if (seconds >= large.seconds - rounding) {
        long smalls = Math.round(seconds / small.seconds);
        long ratio = Math.round(large.seconds / small.seconds);
        String rest = smalls % ratio == 0 ? "" : " " + smalls % ratio + " " + small.symbol;
        return smalls / ratio + " " + large.symbol + rest;
      }
    }
    return decimalDuration(seconds);
  }

  /** Seconds in one unit, such as {@code 2.22 h}, which makes two times easy to compare. */
  static String decimalDuration(double seconds) {
    double size = Math.abs(seconds);
    for (Unit unit : UNITS) {
      if (size >= unit.seconds) {
        return digits(seconds / unit.seconds, 3, 0) + " " + unit.symbol;
      }
    }
    return size == 0 ? "0 s" : digits(seconds * 1000, 3, 0) + " ms";
  }

  /** A fraction of 1, with digits enough to tell "almost always" from "always". */
  public static String percentage(double fraction) {
    double missing = 1 - fraction;
    boolean almostCertain = missing > 1e-10 && missing < 1e-3;
    int decimals = almostCertain ? (int) Math.ceil(-Math.log10(missing * 100) - 1e-6) : 0;
    return digits(fraction * 100, 3, decimals) + "%";
  }

  public static String number(double value) {
    return digits(value, 4, 2);
  }

  /** Rounded to the significant digits or to the decimals, whichever keeps more. */
  private static String digits(double value, int significant, int decimals) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal exact = BigDecimal.valueOf(value);
    BigDecimal rounded = exact.round(new MathContext(significant));
    double size = Math.abs(value);
    if (size >= LARGEST_IN_FULL || (size > 0 && size < SMALLEST_IN_FULL)) {
      int exponent = rounded.precision() - rounded.scale() - 1;
      return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }
    int scale = Math.max(decimals, rounded.scale());
    return exact.setScale(scale, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString();
  }
}

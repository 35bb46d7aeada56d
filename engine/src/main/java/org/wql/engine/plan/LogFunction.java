package org.wql.engine.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;

/** The functions that only an expression about recorded cases has. */
public enum LogFunction {
  YEAR("year(start)"),
  MONTH("month(start)"),
  WEEK("week(start)"),
  DAY("day(start)"),
  WEEKDAY("weekday(start)"),
  HOUR("hour(start)"),
  BAND("band(Age, 65, 80)"),
  COUNT("count(\"Activity\")"),
  HAS("has(\"Activity\")"),
  FITS("fits()"),
  STEP("step(\"role\")");

  private static final Map<String, LogFunction> BY_NAME =
      Arrays.stream(values())
          .collect(
              Collectors.toUnmodifiableMap(
                  each -> each.name().toLowerCase(Locale.ROOT), each -> each));

  private final String example;

  LogFunction(String example) {
    this.example = example;
  }

  /** By its name in lower case; null if there is none. */
  public static @Nullable LogFunction named(String name) {
    return BY_NAME.get(name);
  }

  /** The function that a formula calls outermost; null if it calls none of these. */
  public static @Nullable LogFunction calledBy(Guard formula) {
    return formula instanceof Guard.Call call ? named(call.function()) : null;
  }

  public String example() {
    return example;
  }

  public boolean accepts(List<Guard> arguments) {
    return switch (this) {
      case FITS -> arguments.isEmpty();
      case BAND -> arguments.size() > 1 && ascend(arguments.subList(1, arguments.size()));
      case COUNT, STEP ->
          arguments.size() == 1
              && arguments.get(0) instanceof Guard.Literal literal
              && literal.value() instanceof String;
      default -> arguments.size() == 1;
    };
  }

  private static boolean ascend(List<Guard> bounds) {
    double before = Double.NEGATIVE_INFINITY;
    for (Guard bound : bounds) {
      if (!(GuardEvaluation.atVisit(Map.of(), 1).value(bound) instanceof Double number
          && number > before)) {
        return false;
      }
      before = number;
    }
    return true;
  }

  /** Whether its first argument is a case's value, and not the name of an activity or attribute. */
  public boolean takesValue() {
    return this != COUNT && this != HAS && this != FITS && this != STEP;
  }

  public boolean givesWholeNumbers() {
    return this == YEAR || this == WEEKDAY || this == HOUR || this == COUNT;
  }
}

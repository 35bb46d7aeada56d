package org.wql.engine.binding;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.Operator;

/**
 * Proves from which visit on a guard repeats. It follows expressions that are linear in {@code
 * occurence()} through comparisons, {@code mod}, {@code min} and {@code max}, and gives up on
 * others.
 */
final class GuardPeriodicity {
  private static final double LONGEST_PERIOD = 1e6;

  private record Line(double slope, double offset) {}

  private final GuardEvaluation constants;

  private GuardPeriodicity(Map<String, Object> variables) {
    constants = GuardEvaluation.atVisit(variables, 1);
  }

  static VisitPeriodicity of(Guard guard, Map<String, Object> variables) {
    return new GuardPeriodicity(variables).periodicity(guard);
  }

  private VisitPeriodicity periodicity(Guard guard) {
    if (!guard.countsVisits() || isAlwaysUnknown(guard)) {
      return VisitPeriodicity.STEADY;
    }
    List<Guard> parts = guard.parts();
    Line left = parts.size() == 2 ? line(parts.get(0)) : null;
    Line right = parts.size() == 2 ? line(parts.get(1)) : null;
    String function = guard instanceof Guard.Call call ? call.function() : "";
    if (left != null && right != null) {
      if (guard instanceof Guard.Compare || levelsOff(function, left, right)) {
        double slope = left.slope() - right.slope();
        return slope == 0
            ? VisitPeriodicity.STEADY
            : VisitPeriodicity.steadyFrom(Math.floor((right.offset() - left.offset()) / slope) + 2);
      }
      if (function.equals("mod") && right.slope() == 0 && isCycle(left, right.offset())) {
        return new VisitPeriodicity(1, (int) Math.abs(right.offset()));
      }
    }
    return parts.stream()
        .map(this::periodicity)
        .reduce(VisitPeriodicity::and)
        .orElse(VisitPeriodicity.NONE);
  }

  private boolean isAlwaysUnknown(Guard guard) {
    boolean logical =
        guard instanceof Guard.And || guard instanceof Guard.Or || guard instanceof Guard.Not;
    return guard.countsVisits()
        ? !logical && guard.parts().stream().anyMatch(this::isAlwaysUnknown)
        : constants.value(guard) == null;
  }

  private static boolean levelsOff(String function, Line left, Line right) {
    return (function.equals("min") && Math.min(left.slope(), right.slope()) == 0)
        || (function.equals("max") && Math.max(left.slope(), right.slope()) == 0);
  }

  private static boolean isCycle(Line line, double modulus) {
    return DoubleStream.of(line.slope(), line.offset(), modulus).allMatch(x -> x == Math.rint(x))
        && modulus != 0
        && Math.abs(modulus) <= LONGEST_PERIOD;
  }

  private @Nullable Line line(Guard guard) {
    if (!guard.countsVisits()) {
      return constants.value(guard) instanceof Double number ? new Line(0, number) : null;
    }
    if (!(guard instanceof Guard.Arithmetic arithmetic)) {
      return guard instanceof Guard.Call call && call.isOccurrence() ? new Line(1, 0) : null;
    }
    Line left = line(arithmetic.left());
    Line right = line(arithmetic.right());
    if (left == null || right == null) {
      return null;
    }
    Operator operator = arithmetic.operator();
    double offset = operator.apply(left.offset(), right.offset());
    return switch (operator) {
      case PLUS, MINUS -> new Line(operator.apply(left.slope(), right.slope()), offset);
      case TIMES ->
          left.slope() != 0 && right.slope() != 0
              ? null
              : new Line(left.slope() * right.offset() + right.slope() * left.offset(), offset);
      case DIVIDED ->
          right.slope() != 0 || right.offset() == 0
              ? null
              : new Line(left.slope() / right.offset(), offset);
    };
  }
}

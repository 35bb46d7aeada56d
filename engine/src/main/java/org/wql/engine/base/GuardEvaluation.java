package org.wql.engine.base;

import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Evaluates guards for one set of variables. Null stands for an unknown value. */
public final class GuardEvaluation {
  /** Functions that depend on where a guard stands, such as {@code occurence()}. */
  @FunctionalInterface
  public interface LocalFunctions {
    /** A Double, String or Boolean; null if the call is not to one of these functions. */
    @Nullable Object apply(Guard.Call call, List<Object> arguments);
  }

  private static final int LAST_YEAR = 9999;

  private final Function<String, @Nullable Object> variables;
  private final LocalFunctions local;

  public GuardEvaluation(Function<String, @Nullable Object> variables, LocalFunctions local) {
    this.variables = variables;
    this.local = local;
  }

  /** For the guards of a state that finishes for the given time. */
  public static GuardEvaluation atVisit(Map<String, Object> variables, int visit) {
    return new GuardEvaluation(
        variables::get, (call, arguments) -> call.isOccurrence() ? (Object) (double) visit : null);
  }

  public Truth truth(Guard guard) {
    if (guard instanceof Guard.Not not) {
      return truth(not.operand()).not();
    } else if (guard instanceof Guard.And and) {
      return truth(and.left()).and(truth(and.right()));
    } else if (guard instanceof Guard.Or or) {
      return truth(or.left()).or(truth(or.right()));
    } else if (guard instanceof Guard.Compare compare) {
      return compare(compare.comparison(), value(compare.left()), value(compare.right()));
    }
    return value(guard) instanceof Boolean known ? Truth.of(known) : Truth.UNKNOWN;
  }

  /** A finite Double, a String, a Boolean, a recorded case's ZonedDateTime, or null. */
  public @Nullable Object value(Guard guard) {
    Object value = unchecked(guard);
    return value instanceof Double number && !Double.isFinite(number) ? null : value;
  }

  private @Nullable Object unchecked(Guard guard) {
    if (guard instanceof Guard.Literal literal) {
      return literal.value();
    } else if (guard instanceof Guard.Variable variable) {
      return variables.apply(variable.name());
    } else if (guard instanceof Guard.Call call) {
      return call(call);
    } else if (guard instanceof Guard.Arithmetic arithmetic) {
      return calculate(arithmetic.operator(), value(arithmetic.left()), value(arithmetic.right()));
    }
    Truth truth = truth(guard);
    return truth == Truth.UNKNOWN ? null : (Object) (truth == Truth.TRUE);
  }

  /** Two instants differ by seconds, and seconds move an instant. Null where there is no result. */
  public static @Nullable Object calculate(
      Operator operator, @Nullable Object left, @Nullable Object right) {
    if (left instanceof Number first && right instanceof Number second) {
      double result = operator.apply(first.doubleValue(), second.doubleValue());
      return Double.isFinite(result) ? (Object) result : null;
    } else if (left instanceof ZonedDateTime instant
        && right instanceof Double seconds
        && (operator == Operator.PLUS || operator == Operator.MINUS)) {
      ZonedDateTime moved =
          instant.plus(Math.round(operator.apply(0, seconds) * 1e6), ChronoUnit.MICROS);
      return moved.getYear() > 0 && moved.getYear() < LAST_YEAR ? moved : null;
    }
    return operator == Operator.MINUS ? secondsBetween(right, left) : null;
  }

  /** Null unless one is an instant, and the other an instant or the text of one. */
  private static @Nullable Double secondsBetween(@Nullable Object earlier, @Nullable Object later) {
    if (!((earlier instanceof ZonedDateTime ? earlier : later) instanceof ZonedDateTime known)) {
      return null;
    }
    ZonedDateTime from = instant(earlier, known.getZone());
    ZonedDateTime to = instant(later, known.getZone());
    if (from == null || to == null) {
      return null;
    }
    Duration between = Duration.between(from, to);
    return between.getSeconds() + between.getNano() / 1e9;
  }

  /**
   * A value as an instant in the given zone; null if it is neither an instant nor the text of one.
   */
  public static @Nullable ZonedDateTime instant(@Nullable Object value, ZoneId zone) {
    if (value instanceof String text) {
      return InstantText.parse(text).map(written -> written.in(zone)).orElse(null);
    }
    return value instanceof ZonedDateTime instant ? instant : null;
  }

  private @Nullable Object call(Guard.Call call) {
    List<Object> arguments = new ArrayList<>();
    for (Guard argument : call.arguments()) {
      Object value = value(argument);
      if (value == null) {
        return null;
      }
      arguments.add(value);
    }
    Object result = local.apply(call, arguments);
    return result != null ? result : GuardFunctions.apply(call.function(), arguments);
  }

  private static Truth compare(
      Comparison comparison, @Nullable Object left, @Nullable Object right) {
    if (left instanceof String first && right instanceof String second) {
      return Truth.of(comparison.holds(first.compareTo(second)));
    }
    if (numeric(left) instanceof Double first && numeric(right) instanceof Double second) {
      // Adding 0 turns -0.0 into 0.0, which Double.compare would tell apart.
      return Truth.of(comparison.holds(Double.compare(first + 0.0, second + 0.0)));
    }
    Double lead = secondsBetween(right, left);
    return lead == null ? Truth.UNKNOWN : Truth.of(comparison.holds((int) Math.signum(lead)));
  }

  /** The thesis has no booleans and writes {@code fever = 1}, so true counts as 1. */
  private static @Nullable Object numeric(@Nullable Object value) {
    return value instanceof Boolean flag ? (Object) (flag ? 1.0 : 0.0) : value;
  }
}

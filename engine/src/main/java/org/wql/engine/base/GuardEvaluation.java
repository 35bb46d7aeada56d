package org.wql.engine.base;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Evaluates guards for one set of variables. Null stands for an unknown value. */
public final class GuardEvaluation {
  /** Functions that depend on where a guard stands, such as {@code occurence()}. */
  @FunctionalInterface
  public interface LocalFunctions {
    /** A Double, String or Boolean; null if the call is not to one of these functions. */
    @Nullable Object apply(Guard.Call call, List<Object> arguments);
  }

  private final Map<String, Object> variables;
  private final LocalFunctions local;

  public GuardEvaluation(Map<String, Object> variables, LocalFunctions local) {
    this.variables = variables;
    this.local = local;
  }

  /** For the guards of a state that finishes for the given time. */
  public static GuardEvaluation atVisit(Map<String, Object> variables, int visit) {
    return new GuardEvaluation(
        variables, (call, arguments) -> call.isOccurrence() ? (Object) (double) visit : null);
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

  /** A finite Double, a String, a Boolean, or null. */
  public @Nullable Object value(Guard guard) {
    Object value = unchecked(guard);
    return value instanceof Double number && !Double.isFinite(number) ? null : value;
  }

  private @Nullable Object unchecked(Guard guard) {
    if (guard instanceof Guard.Literal literal) {
      return literal.value();
    } else if (guard instanceof Guard.Variable variable) {
      return variables.get(variable.name());
    } else if (guard instanceof Guard.Call call) {
      return call(call);
    } else if (guard instanceof Guard.Arithmetic arithmetic) {
      if (value(arithmetic.left()) instanceof Double left
          && value(arithmetic.right()) instanceof Double right) {
        return arithmetic.operator().apply(left, right);
      }
      return null;
    }
    Truth truth = truth(guard);
    return truth == Truth.UNKNOWN ? null : (Object) (truth == Truth.TRUE);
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
    return Truth.UNKNOWN;
  }

  /** The thesis has no booleans and writes {@code fever = 1}, so true counts as 1. */
  private static @Nullable Object numeric(@Nullable Object value) {
    return value instanceof Boolean flag ? (Object) (flag ? 1.0 : 0.0) : value;
  }
}

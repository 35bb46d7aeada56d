package org.wql.engine.base;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The arithmetic functions of guards. A function is added here, and nowhere else. */
public final class GuardFunctions {
  private record Definition(int arity, ToDoubleFunction<double[]> body) {}

  private static final Map<String, Definition> BY_NAME =
      Map.ofEntries(
          constant("pi", Math.PI),
          constant("e", Math.E),
          unary("abs", Math::abs),
          unary("ceil", Math::ceil),
          unary("floor", Math::floor),
          unary("round", x -> Math.copySign(Math.floor(Math.abs(x) + 0.5), x)),
          unary("exp", Math::exp),
          unary("ln", Math::log),
          unary("log", Math::log10),
          unary("sqrt", Math::sqrt),
          unary("sin", Math::sin),
          unary("cos", Math::cos),
          unary("tan", Math::tan),
          binary("mod", GuardFunctions::floorMod),
          binary("max", Math::max),
          binary("min", Math::min),
          binary("pow", Math::pow));

  private GuardFunctions() {}

  public static boolean accepts(String name, int arguments) {
    Definition definition = BY_NAME.get(name);
    return definition != null && definition.arity() == arguments;
  }

  /** Null for an unknown function, a wrong number of arguments or one that is not a number. */
  static @Nullable Double apply(String name, List<Object> arguments) {
    Definition definition = BY_NAME.get(name);
    if (definition == null
        || definition.arity() != arguments.size()
        || !arguments.stream().allMatch(Double.class::isInstance)) {
      return null;
    }
    return definition
        .body()
        .applyAsDouble(arguments.stream().mapToDouble(x -> (Double) x).toArray());
  }

  private static double floorMod(double dividend, double divisor) {
    double rest = dividend % divisor;
    return rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest;
  }

  private static Map.Entry<String, Definition> constant(String name, double value) {
    return Map.entry(name, new Definition(0, x -> value));
  }

  private static Map.Entry<String, Definition> unary(String name, DoubleUnaryOperator body) {
    return Map.entry(name, new Definition(1, x -> body.applyAsDouble(x[0])));
  }

  private static Map.Entry<String, Definition> binary(String name, DoubleBinaryOperator body) {
    return Map.entry(name, new Definition(2, x -> body.applyAsDouble(x[0], x[1])));
  }
}

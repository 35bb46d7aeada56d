package org.wql.importer;

import java.util.List;
import org.wql.engine.model.Value;

/** The distributions that a few numbers describe, as RDF and the stored graph both name them. */
public enum Family {
  UNIFORM("Uniform", "min", "max"),
  NORMAL("Normal", "mean", "sd"),
  EXPONENTIAL("Exponential", "mean"),
  LOGNORMAL("LogNormal", "mean", "sd"),
  GAMMA("Gamma", "mean", "sd"),
  TRIANGULAR("Triangular", "min", "mode", "max");

  /** A distribution taken apart, with one number for each of its family's parameters. */
  public record Member(Family family, List<Double> numbers) {
    public Value value() {
      double first = numbers.get(0);
      return switch (family) {
        case UNIFORM -> new Value.Uniform(first, numbers.get(1));
        case NORMAL -> new Value.Normal(first, numbers.get(1));
        case EXPONENTIAL -> new Value.Exponential(first);
        case LOGNORMAL -> new Value.LogNormal(first, numbers.get(1));
        case GAMMA -> new Value.Gamma(first, numbers.get(1));
        case TRIANGULAR -> new Value.Triangular(first, numbers.get(1), numbers.get(2));
      };
    }
  }

  private final String label;
  private final String parameters;

  Family(String label, String... parameters) {
    this.label = label;
    this.parameters = String.join(" ", parameters);
  }

  public String label() {
    return label;
  }

  public List<String> parameters() {
    return List.of(parameters.split(" ", -1));
  }

  /** Takes apart a value, which must belong to one of the families. */
  public static Member of(Value value) {
    if (value instanceof Value.Uniform uniform) {
      return new Member(UNIFORM, List.of(uniform.min(), uniform.max()));
    } else if (value instanceof Value.Normal normal) {
      return new Member(NORMAL, List.of(normal.mean(), normal.sd()));
    } else if (value instanceof Value.Exponential exponential) {
      return new Member(EXPONENTIAL, List.of(exponential.mean()));
    } else if (value instanceof Value.LogNormal logNormal) {
      return new Member(LOGNORMAL, List.of(logNormal.mean(), logNormal.sd()));
    } else if (value instanceof Value.Gamma gamma) {
      return new Member(GAMMA, List.of(gamma.mean(), gamma.sd()));
    }
    Value.Triangular triangle = (Value.Triangular) value;
    return new Member(TRIANGULAR, List.of(triangle.min(), triangle.mode(), triangle.max()));
  }

  /** The shortest plain text that parses to the same number. */
  public static String text(double number) {
    boolean whole = Math.abs(number) < 1e15 && Double.compare(number, (double) (long) number) == 0;
    return whole ? Long.toString((long) number) : Double.toString(number);
  }
}

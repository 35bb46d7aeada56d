package org.wql.engine.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * A time in seconds, or a cost: a number or a distribution. Parameters describe the value itself,
 * never its logarithm. A constructor refuses impossible parameters; its caller names the element.
 */
public sealed interface Value {

  /** The smallest value that can be drawn, or negative infinity. */
  double lowest();

  record Constant(double number) implements Value {
    public Constant {
      requireFinite(number);
    }

    @Override
    public double lowest() {
      return number;
    }
  }

  record Uniform(double min, double max) implements Value {
    public Uniform {
      requireFinite(min, max);
      require(min <= max, "The min of a uniform distribution is above its max.");
    }

    @Override
    public double lowest() {
      return min;
    }
  }

  /** As a time, it is conditioned on being at least 0. */
  record Normal(double mean, double sd) implements Value {
    public Normal {
      requireDeviation(mean, sd);
    }

    @Override
    public double lowest() {
      return Double.NEGATIVE_INFINITY;
    }
  }

  record Exponential(double mean) implements Value {
    public Exponential {
      requireFinite(mean);
      require(mean >= 0, "The mean of an exponential distribution may not be negative.");
    }

    @Override
    public double lowest() {
      return 0;
    }
  }

  record LogNormal(double mean, double sd) implements Value {
    public LogNormal {
      requireDeviation(mean, sd);
      require(mean > 0, "The mean of a lognormal distribution must be above 0.");
    }

    @Override
    public double lowest() {
      return 0;
    }
  }

  record Gamma(double mean, double sd) implements Value {
    public Gamma {
      requireDeviation(mean, sd);
      require(mean > 0, "The mean of a gamma distribution must be above 0.");
    }

    @Override
    public double lowest() {
      return 0;
    }
  }

  record Triangular(double min, double mode, double max) implements Value {
    public Triangular {
      requireFinite(min, mode, max);
      require(min <= mode && mode <= max, "A triangular distribution needs min <= mode <= max.");
    }

    @Override
    public double lowest() {
      return min;
    }
  }

  /** One of several values, chosen by weight. A histogram is a mixture of uniform bins. */
  record Mixture(List<Part> parts) implements Value {
    public Mixture {
      parts = List.copyOf(parts);
      require(
          parts.stream().anyMatch(part -> part.weight() > 0), "A histogram has no observations.");
    }

    /** A bin: how often it was observed, and its values. */
    public record Part(double weight, Value value) {
      public Part {
        requireFinite(weight);
        require(weight >= 0, "A bin has a negative number of observations.");
      }
    }

    @Override
    public double lowest() {
      return parts.stream().mapToDouble(part -> part.value().lowest()).min().orElseThrow();
    }
  }

  /** A value that is drawn again until it lies between min and max. Max may be infinite. */
  record Truncated(Value value, double min, double max) implements Value {
    public Truncated {
      require(min <= max, "The min of a distribution is above its max.");
    }

    @Override
    public double lowest() {
      return Math.max(min, value.lowest());
    }
  }

  /** {@code offset + factor * value}. */
  record Scaled(Value value, double factor, double offset) implements Value {
    public Scaled {
      requireFinite(factor, offset);
    }

    @Override
    public double lowest() {
      if (factor < 0) {
        return Double.NEGATIVE_INFINITY;
      }
      return factor == 0 ? offset : offset + factor * value.lowest();
    }
  }

  /** Measured values, each as likely as any other. */
  final class Observed implements Value {
    private final double[] sorted;

    public Observed(double... values) {
      requireFinite(values);
      require(values.length > 0, "There are no observed values.");
      sorted = values.clone();
      Arrays.sort(sorted);
    }

    /** A copy of the values, ascending. */
    public double[] values() {
      return sorted.clone();
    }

    @Override
    public double lowest() {
      return sorted[0];
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Observed that && Arrays.equals(sorted, that.sorted);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(sorted);
    }

    @Override
    public String toString() {
      return "Observed[" + sorted.length + " values]";
    }
  }

  private static void requireDeviation(double mean, double sd) {
    requireFinite(mean, sd);
    require(sd >= 0, "A standard deviation may not be negative, but is " + sd + ".");
  }

  private static void requireFinite(double... numbers) {
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        throw new WqlException(ErrorCode.VALUE, "A value must be finite, but is " + number + ".");
      }
    }
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new WqlException(ErrorCode.VALUE, message);
    }
  }
}

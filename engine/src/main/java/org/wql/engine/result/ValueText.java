package org.wql.engine.result;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;

/** Shows a time or cost. */
public record ValueText(Measure measure) {
  /** A number as it is, and a distribution as text. */
  public Object cell(Value value) {
    return value instanceof Value.Constant constant ? (Object) constant.number() : text(value);
  }

  public String text(Value value) {
    if (value instanceof Value.Constant constant) {
      return amount(constant.number());
    } else if (value instanceof Value.Uniform uniform) {
      return call("uniform", uniform.min(), uniform.max());
    } else if (value instanceof Value.Normal normal) {
      return call("normal", normal.mean(), normal.sd());
    } else if (value instanceof Value.Exponential exponential) {
      return call("exponential", exponential.mean());
    } else if (value instanceof Value.LogNormal logNormal) {
      return call("lognormal", logNormal.mean(), logNormal.sd());
    } else if (value instanceof Value.Gamma gamma) {
      return call("gamma", gamma.mean(), gamma.sd());
    } else if (value instanceof Value.Triangular triangular) {
      return call("triangular", triangular.min(), triangular.mode(), triangular.max());
    } else if (value instanceof Value.Mixture mixture) {
      return "histogram of " + mixture.parts().size() + " bins";
    } else if (value instanceof Value.Truncated cut) {
      String upper = Double.isFinite(cut.max()) ? " up to " + amount(cut.max()) : "";
      return text(cut.value()) + " from " + amount(cut.min()) + upper;
    } else if (value instanceof Value.Scaled scaled) {
      return (scaled.offset() == 0 ? "" : amount(scaled.offset()) + " + ")
          + (scaled.factor() == 1 ? "" : WqlText.number(scaled.factor()) + " * ")
          + text(scaled.value());
    }
    double[] observed = ((Value.Observed) value).values();
    double mean = Arrays.stream(observed).average().orElseThrow();
    return "%d observed, mean %s"
        .formatted(observed.length, amount(new BigDecimal(mean, new MathContext(6)).doubleValue()));
  }

  private String call(String name, double... parameters) {
    return Arrays.stream(parameters)
        .mapToObj(this::amount)
        .collect(Collectors.joining(", ", name + "(", ")"));
  }

  private String amount(double number) {
    return measure.isTime() ? WqlText.duration(number) : WqlText.number(number);
  }
}

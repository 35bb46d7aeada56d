package org.wql.importer.bpmn;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.stream.IntStream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.numbers.Distribution;

/**
 * A duration in a Prosimos file. Until June 2023 its parameters were SciPy's (shapes, location and
 * scale), followed by min and max. The number of parameters tells the two layouts apart.
 */
final class ProsimosDistributions {
  private static final Map<String, Integer> SCIPY_SHAPES =
      Map.of(
          "expon",
          0,
          "norm",
          0,
          "uniform",
          0,
          "lognorm",
          1,
          "gamma",
          1,
          "triang",
          1,
          "exponnorm",
          1);

  private final JsonNode entry;
  private final BpmnDocument source;
  private final String node;
  private final String name;
  private final double[] numbers;

  /** The node is the id of the element that the duration belongs to, or empty. */
  ProsimosDistributions(JsonNode entry, String node, BpmnDocument source) {
    this.node = node;
    this.entry = entry;
    this.source = source;
    this.name = entry.path("distribution_name").asText();
    this.numbers = numbers(entry.path("distribution_params"));
  }

  private static double[] numbers(JsonNode list) {
    return list.valueStream().mapToDouble(ProsimosDistributions::number).toArray();
  }

  /** A number, its text, or an object that holds one of these as its value. */
  static double number(JsonNode node) {
    String text = (node.isObject() ? node.path("value") : node).asText();
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw wrong("\"" + text + "\" is no number.");
    }
  }

  Value value() {
    if (name.equals("histogram_sampling")) {
      return histogram(entry.path("histogram_data"));
    } else if ((name.equals("fix") || name.equals("fixed")) && numbers.length > 0) {
      return new Value.Constant(numbers[0]);
    }
    // Bare numbers are older than the current layout, so these are a location and a scale.
    if (name.equals("uniform") && !entry.path("distribution_params").path(0).isObject()) {
      return inOldLayout();
    }
    double[] p = numbers;
    return switch (name + "/" + p.length) {
      // Where the mean lies below the min, Prosimos adds it to the min.
      case "expon/3" ->
          bounded(
              new Value.Scaled(new Value.Exponential(p[0] < p[1] ? p[0] : p[0] - p[1]), 1, p[1]));
      case "norm/4" -> bounded(new Value.Normal(p[0], p[1]));
      case "uniform/2", "default/2" -> new Value.Uniform(p[0], p[1]);
      case "lognorm/4" -> bounded(new Value.LogNormal(p[0], BimpReader.deviation(p[1])));
      case "gamma/4" -> bounded(new Value.Gamma(p[0], BimpReader.deviation(p[1])));
      default -> inOldLayout();
    };
  }

  private Value inOldLayout() {
    Integer shapes = SCIPY_SHAPES.get(name);
    if (shapes == null) {
      throw wrong(
          "The distribution \"%s\" with %d parameters is not known."
              .formatted(name, numbers.length));
    } else if (numbers.length == shapes + 4) {
      assume("The Prosimos parameters were read in their layout from before June 2023.");
      return name.equals("exponnorm") ? exponentiallyModifiedNormal() : bounded(scipy(shapes));
    } else if (numbers.length == shapes + 2 && !name.equals("exponnorm")) {
      assume(
          "\"%s\" with %d parameters fits neither Prosimos layout. SciPy's was assumed, without min and max."
              .formatted(name, numbers.length));
      return between(scipy(shapes), 0, Double.POSITIVE_INFINITY);
    }
    throw wrong("\"%s\" cannot have %d parameters.".formatted(name, numbers.length));
  }

  private Value scipy(int shapes) {
    double shape = numbers[0];
    double location = numbers[shapes];
    double scale = numbers[shapes + 1];
    return switch (name) {
      case "norm" -> new Value.Normal(location, scale);
      case "uniform" -> new Value.Uniform(location, location + scale);
      case "triang" -> new Value.Triangular(location, location + shape * scale, location + scale);
      case "expon" -> new Value.Scaled(new Value.Exponential(scale), 1, location);
      case "gamma" ->
          new Value.Scaled(new Value.Gamma(shape * scale, Math.sqrt(shape) * scale), 1, location);
      default -> {
        double mean = scale * Math.exp(shape * shape / 2);
        double deviation = mean * Math.sqrt(Math.expm1(shape * shape));
        yield new Value.Scaled(new Value.LogNormal(mean, deviation), 1, location);
      }
    };
  }

  private Value exponentiallyModifiedNormal() {
    assume(
        "\"exponnorm\" is stored as a histogram of %d equal bins between its min and max."
            .formatted(ModifiedNormal.BINS));
    return new ModifiedNormal(numbers[0], numbers[1], numbers[2])
        .histogram(Math.max(0, numbers[3]), numbers[4]);
  }

  private void assume(String text) {
    if (node.equals(BpmnDocument.WHOLE_FILE)) {
      source.assume(node, text, ImportAssumption.Topic.LOAD);
    } else {
      source.assume(node, text, ImportAssumption.Topic.TIME, ImportAssumption.Topic.COST);
    }
  }

  private Value bounded(Value value) {
    return between(value, Math.max(0, numbers[numbers.length - 2]), numbers[numbers.length - 1]);
  }

  /** Where next to no draw lies between the bounds, Prosimos takes their middle. */
  private Value between(Value value, double min, double max) {
    if (min == max) {
      return new Value.Constant(min);
    }
    Value cut = new Value.Truncated(value, min, max);
    try {
      Distribution.of(cut, Measure.TIME);
      return cut;
    } catch (WqlException e) {
      assume(
          "\"%s\" has next to no values between its min and max, so their middle is taken, as in Prosimos."
              .formatted(name));
      return new Value.Constant((min + max) / 2);
    }
  }

  private static Value histogram(JsonNode data) {
    double[] cdf = numbers(data.path("cdf"));
    double[] midpoints = numbers(data.path("bin_midpoints"));
    if (cdf.length != midpoints.length) {
      throw wrong("A histogram needs one cdf value for each bin.");
    }
    return new Value.Mixture(
        IntStream.range(0, cdf.length)
            .mapToObj(
                bin ->
                    new Value.Mixture.Part(
                        cdf[bin] - (bin == 0 ? 0 : cdf[bin - 1]),
                        new Value.Constant(midpoints[bin])))
            .toList());
  }

  private static WqlException wrong(String cause) {
    return new WqlException(ErrorCode.VALUE, cause);
  }
}

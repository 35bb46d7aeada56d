package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Measure;
import org.wql.engine.model.TimerDuration;
import org.wql.engine.model.Value;
import org.wql.engine.numbers.Distribution;

/** Reads BPSim's constants and distributions. */
final class BpsimValues {
  private static final Map<String, Double> SECONDS =
      Map.of(
          "ms",
          0.001,
          "s",
          1.0,
          "min",
          60.0,
          "hour",
          3600.0,
          "day",
          86_400.0,
          "year",
          31_557_600.0);
  private static final int BINS = 256;
  private static final double TAIL = 1e-12;
  private static final int MOST_COUNTS = 100_000;

  private final Consumer<String> approximations;

  /** The consumer is told of each distribution that is not stored exactly. */
  BpsimValues(Consumer<String> approximations) {
    this.approximations = approximations;
  }

  static double seconds(String unit) {
    Double seconds = SECONDS.get(unit);
    if (seconds == null) {
      throw wrong("There is no time unit \"" + unit + "\".");
    }
    return seconds;
  }

  /** A time in seconds, from one in its own unit or else in the given one. */
  Value time(Tag tag, String baseUnit) {
    return value(tag, unitOf(tag, seconds(baseUnit)), true);
  }

  Value number(Tag tag) {
    return value(tag, 1, false);
  }

  private static double unitOf(Tag tag, double outer) {
    return tag.get("timeUnit").isEmpty() ? outer : seconds(tag.get("timeUnit"));
  }

  private Value value(Tag tag, double unit, boolean isTime) {
    ToDoubleFunction<String> field = name -> unit * tag.required(name);
    return switch (tag.name()) {
      case "FloatingParameter", "NumericParameter" ->
          new Value.Constant(field.applyAsDouble("value"));
      case "DurationParameter" ->
          new Value.Constant(
              TimerDuration.parse(tag.get("value"))
                  .orElseThrow(() -> wrong("\"" + tag.get("value") + "\" is no ISO 8601 duration."))
                  .seconds());
      case "NormalDistribution" -> normal(tag, unit);
      case "TruncatedNormalDistribution" ->
          tag.required("standardDeviation") == 0
              ? normal(tag, unit)
              : new Value.Truncated(
                  normal(tag, unit),
                  Math.max(isTime ? 0 : Double.NEGATIVE_INFINITY, field.applyAsDouble("min")),
                  field.applyAsDouble("max"));
      case "LogNormalDistribution" ->
          new Value.LogNormal(
              field.applyAsDouble("mean"), field.applyAsDouble("standardDeviation"));
      case "NegativeExponentialDistribution" -> new Value.Exponential(field.applyAsDouble("mean"));
      case "UniformDistribution" ->
          new Value.Uniform(field.applyAsDouble("min"), field.applyAsDouble("max"));
      case "TriangularDistribution" ->
          new Value.Triangular(
              field.applyAsDouble("min"), field.applyAsDouble("mode"), field.applyAsDouble("max"));
      case "ErlangDistribution" ->
          new Value.Gamma(
              field.applyAsDouble("mean"),
              field.applyAsDouble("mean") / Math.sqrt(tag.required("k")));
      case "GammaDistribution" ->
          new Value.Gamma(
              tag.required("shape") * field.applyAsDouble("scale"),
              Math.sqrt(tag.required("shape")) * field.applyAsDouble("scale"));
      case "EnumParameter", "UserDistribution" ->
          new Value.Mixture(
              weighted(tag).stream()
                  .map(
                      point ->
                          new Value.Mixture.Part(
                              point.getValue(),
                              value(
                                  point.getKey(),
                                  isTime ? unitOf(point.getKey(), unit) : 1,
                                  isTime)))
                  .toList());
      default -> tabulated(tag, unit);
    };
  }

  private static Value normal(Tag tag, double unit) {
    double mean = unit * tag.required("mean");
    double deviation = unit * tag.required("standardDeviation");
    return deviation == 0 ? new Value.Constant(mean) : new Value.Normal(mean, deviation);
  }

  /** The values of a list with their weights, or the one value that is no list. */
  List<Map.Entry<Tag, Double>> weighted(Tag tag) {
    if (tag.name().equals("EnumParameter")) {
      return tag.children().stream().map(each -> Map.entry(each, 1.0)).toList();
    } else if (!tag.name().equals("UserDistribution")) {
      return List.of(Map.entry(tag, 1.0));
    } else if (tag.isNot("discrete")) {
      approximations.accept("a user distribution that is not discrete is taken as its points");
    }
    List<Map.Entry<Tag, Double>> points = new ArrayList<>();
    for (Tag point : tag.children()) {
      Tag value =
          point.children().stream().findFirst().orElseThrow(() -> wrong("A data point is empty."));
      points.add(Map.entry(value, point.required("probability")));
    }
    return points;
  }

  /** The families that a value cannot name. */
  private Value tabulated(Tag tag, double unit) {
    try {
      return switch (tag.name()) {
        case "PoissonDistribution" -> counts(PoissonDistribution.of(bounded(tag, "mean")), unit);
        case "BinomialDistribution" ->
            counts(
                BinomialDistribution.of((int) bounded(tag, "trials"), tag.required("probability")),
                unit);
        case "WeibullDistribution" ->
            bins(WeibullDistribution.of(bounded(tag, "shape"), tag.required("scale")), unit);
        case "BetaDistribution" ->
            bins(BetaDistribution.of(bounded(tag, "shape"), bounded(tag, "scale")), unit);
        default -> throw wrong("A <" + tag.name() + "> cannot be used here: it gives no number.");
      };
    } catch (IllegalArgumentException | IllegalStateException | ArithmeticException e) {
      throw wrong("The parameters of this <" + tag.name() + "> are impossible.");
    }
  }

  private static double bounded(Tag tag, String field) {
    if (!(tag.required(field) <= MOST_COUNTS)) {
      throw wrong("\"%s\" may be at most %d.".formatted(field, MOST_COUNTS));
    }
    return tag.required(field);
  }

  private static Value counts(
      org.apache.commons.statistics.distribution.DiscreteDistribution law, double unit) {
    return new Value.Mixture(
        IntStream.rangeClosed(
                law.inverseCumulativeProbability(TAIL), law.inverseSurvivalProbability(TAIL))
            .mapToObj(n -> new Value.Mixture.Part(law.probability(n), new Value.Constant(n * unit)))
            .toList());
  }

  /** Bins that narrow towards both tails, scaled so that the mean is exact. */
  private Value bins(ContinuousDistribution law, double unit) {
    approximations.accept(
        "a Weibull or beta distribution is stored as a histogram of "
            + BINS
            + " bins with its mean");
    List<Value.Mixture.Part> bins = new ArrayList<>();
    double mean = 0;
    double share = 0;
    double from = 0;
    for (int bin = 1; bin <= BINS; bin++) {
      double next = Math.min(1 - 1e-7, (1 - Math.cos(Math.PI * bin / BINS)) / 2);
      double to = Math.max(from, law.inverseCumulativeProbability(next));
      bins.add(new Value.Mixture.Part(next - share, new Value.Uniform(from, to)));
      mean += (next - share) * (from + to) / 2;
      share = next;
      from = to;
    }
    return new Value.Scaled(new Value.Mixture(bins), unit * law.getMean() * share / mean, 0);
  }

  /** The sum of independent times. Of several random ones, it keeps the mean and the variance. */
  Value sum(List<Value> times) {
    List<Value> random = times.stream().filter(time -> !(time instanceof Value.Constant)).toList();
    double fixed =
        times.stream().filter(Value.Constant.class::isInstance).mapToDouble(Value::lowest).sum();
    if (random.isEmpty()) {
      return new Value.Constant(fixed);
    }
    Value sum = random.get(0);
    if (random.size() > 1) {
      approximations.accept(
          "several random times add up to a gamma distribution with their mean and variance");
      List<Distribution> laws =
          random.stream().map(time -> Distribution.of(time, Measure.TIME)).toList();
      double mean = laws.stream().mapToDouble(Distribution::mean).sum();
      double variance = laws.stream().mapToDouble(Distribution::variance).sum();
      sum = variance == 0 ? new Value.Constant(mean) : new Value.Gamma(mean, Math.sqrt(variance));
    }
    return fixed == 0 ? sum : new Value.Scaled(sum, 1, fixed);
  }

  private static WqlException wrong(String cause) {
    return new WqlException(ErrorCode.VALUE, cause);
  }
}

package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Value;

/** Reads BIMP's {@code processSimulationInfo}. All its times are seconds, whatever it displays. */
final class BimpReader {
  private final Definitions definitions;
  private final BpmnDocument source;
  private final Parameters parameters = new Parameters();
  private final Map<String, Tag> resources = new HashMap<>();
  private final List<String> blank = new ArrayList<>();

  BimpReader(Definitions definitions) {
    this.definitions = definitions;
    this.source = definitions.source();
  }

  Parameters read(List<Tag> infos) {
    for (Tag info : infos) {
      info.below("resource").forEach(resource -> resources.put(resource.id(), resource));
      info.below("element").forEach(element -> naming(element, this::element));
      info.below("sequenceFlow").forEach(flow -> naming(flow, this::flow));
    }
    source.warn("BIMP's parameters leave the duration of these blank", blank);
    return parameters;
  }

  private void naming(Tag entry, Consumer<Tag> reader) {
    try {
      reader.accept(entry);
    } catch (WqlException e) {
      throw source.error(
          entry.line(),
          "BIMP's parameters for %s are wrong. %s".formatted(label(entry), e.detail()));
    }
  }

  private String label(Tag entry) {
    String id = entry.get("elementId");
    return '"' + definitions.find(id).map(definitions::label).orElse(id) + '"';
  }

  private void flow(Tag flow) {
    double probability = number(flow, "executionProbability");
    if (!Double.isNaN(probability)) {
      parameters.probability(flow.get("elementId"), probability);
    }
  }

  private void element(Tag element) {
    double fixedCost = numberOr(element, "fixedCost", 0);
    Optional<Tag> duration = element.first("durationDistribution").filter(BimpReader::isFilledIn);
    if (duration.isEmpty()) {
      blank.add(label(element));
      if (fixedCost != 0) {
        parameters.fixedCost(element.get("elementId"), fixedCost);
      }
      return;
    }
    Value time = distribution(duration.get());
    List<Parameters.Work> work = new ArrayList<>();
    for (Tag id : element.below("resourceId")) {
      Tag resource = resources.get(id.text());
      if (resource != null) {
        work.add(
            new Parameters.Work(
                Math.max(1, numberOr(resource, "totalAmount", 1)),
                time,
                numberOr(resource, "costPerHour", 0)));
      } else if (!id.text().isEmpty()) {
        source.warn("BIMP's parameters lack the resource of %s.".formatted(label(element)));
      }
    }
    parameters.work(
        element.get("elementId"),
        work.isEmpty() ? List.of(new Parameters.Work(1, time, null)) : work,
        fixedCost);
  }

  private static boolean isFilledIn(Tag distribution) {
    return distribution.first("histogramDataBins").isPresent()
        || Stream.of("mean", "arg1", "arg2")
            .anyMatch(each -> !Double.isNaN(number(distribution, each)));
  }

  private static Value distribution(Tag tag) {
    String type = tag.get("type").toUpperCase(Locale.ROOT);
    return switch (type) {
      case "FIXED" -> new Value.Constant(required(tag, "mean"));
      case "NORMAL" -> new Value.Normal(required(tag, "mean"), required(tag, "arg1"));
      case "EXPONENTIAL" -> new Value.Exponential(required(tag, "arg1"));
      case "UNIFORM" -> new Value.Uniform(required(tag, "arg1"), required(tag, "arg2"));
      case "TRIANGULAR" ->
          new Value.Triangular(required(tag, "arg1"), required(tag, "mean"), required(tag, "arg2"));
      case "LOGNORMAL" ->
          new Value.LogNormal(required(tag, "mean"), deviation(required(tag, "arg1")));
      case "GAMMA" -> new Value.Gamma(required(tag, "mean"), deviation(required(tag, "arg1")));
      case "HISTOGRAM" ->
          new Value.Mixture(
              tag.all("histogramDataBins").stream()
                  .flatMap(bins -> bins.children().stream())
                  .map(BimpReader::bin)
                  .toList());
      default -> throw wrong("There is no distribution \"" + type + "\".");
    };
  }

  /** Weights are relative, so it does not matter whether they sum to 1 or to 100. */
  private static Value.Mixture.Part bin(Tag bin) {
    Tag distribution = bin.first("distribution").orElseThrow(() -> wrong("A bin is empty."));
    return new Value.Mixture.Part(required(bin, "probability"), distribution(distribution));
  }

  static double deviation(double variance) {
    if (variance < 0) {
      throw wrong("A variance may not be negative, but is " + variance + ".");
    }
    return Math.sqrt(variance);
  }

  private static double required(Tag tag, String attribute) {
    double number = number(tag, attribute);
    if (Double.isNaN(number)) {
      throw wrong("\"" + attribute + "\" has no value.");
    }
    return number;
  }

  private static double numberOr(Tag tag, String attribute, double fallback) {
    double number = number(tag, attribute);
    return Double.isNaN(number) ? fallback : number;
  }

  /** NaN for a blank field, as the editor itself writes it. */
  private static double number(Tag tag, String attribute) {
    String text = tag.get(attribute).isEmpty() ? tag.textOf(attribute) : tag.get(attribute);
    try {
      return text.isEmpty() ? Double.NaN : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw wrong("\"%s\" is \"%s\", which is no number.".formatted(attribute, text));
    }
  }

  private static WqlException wrong(String cause) {
    return new WqlException(ErrorCode.VALUE, cause);
  }
}

package org.wql.importer.bpmn;

import static org.wql.engine.model.ImportAssumption.Topic.COST;
import static org.wql.engine.model.ImportAssumption.Topic.LOAD;
import static org.wql.engine.model.ImportAssumption.Topic.TIME;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;

/** Reads BIMP's {@code processSimulationInfo}. All its times are seconds, whatever it displays. */
final class BimpReader {
  private final Definitions definitions;
  private final BpmnDocument source;
  private final Parameters parameters = new Parameters();
  private final Timetables timetables = new Timetables();
  private final Map<String, WeeklySchedule> schedules = new HashMap<>();
  private final Set<String> simulatedAsTasks = new HashSet<>();
  private final List<String> blank = new ArrayList<>();
  private WeeklySchedule defaultSchedule = WeeklySchedule.ALWAYS;

  BimpReader(Definitions definitions) {
    this.definitions = definitions;
    this.source = definitions.source();
  }

  Parameters read(List<Tag> infos) {
    for (Tag info : infos) {
      info.below("element").stream()
          .filter(element -> element.is("simulateAsTask"))
          .forEach(element -> simulatedAsTasks.add(element.get("elementId")));
      info.below("timetable").forEach(timetable -> naming(timetable, this::timetable));
      info.below("resource").forEach(resource -> naming(resource, this::resource));
      info.below("element").forEach(element -> naming(element, this::element));
      info.below("sequenceFlow").forEach(flow -> naming(flow, this::flow));
      naming(info, this::arrivals);
    }
    String text =
        BpmnDocument.listed(
            "BIMP's parameters leave the duration of these blank",
            blank.stream().map(definitions::quoted).toList());
    blank.forEach(id -> source.assume(id, text, TIME, COST));
    parameters.zone = timetables.zone();
    return parameters;
  }

  private void naming(Tag entry, Consumer<Tag> reader) {
    try {
      reader.accept(entry);
    } catch (WqlException e) {
      String subject =
          switch (entry.name()) {
            case "element", "sequenceFlow" -> definitions.quoted(entry.get("elementId"));
            case "resource", "timetable" ->
                "the %s \"%s\"".formatted(entry.name(), definitions.label(entry));
            default -> "the arrivals";
          };
      throw source.error(
          entry.line(), "BIMP's parameters for %s are wrong. %s".formatted(subject, e.detail()));
    }
  }

  private void timetable(Tag timetable) {
    List<WeeklySchedule.Period> periods = new ArrayList<>();
    for (Tag rule : timetable.below("rule")) {
      periods.addAll(
          timetables.periods(
              rule.get("fromWeekDay"), rule.get("toWeekDay"),
              rule.get("fromTime"), rule.get("toTime")));
    }
    if (!periods.isEmpty()) {
      schedules.put(timetable.id(), new WeeklySchedule(periods));
      defaultSchedule = timetable.is("default") ? new WeeklySchedule(periods) : defaultSchedule;
    }
  }

  private void resource(Tag resource) {
    String timetable = resource.get("timetableId");
    if (!timetable.isEmpty() && !schedules.containsKey(timetable)) {
      source.assume(
          BpmnDocument.WHOLE_FILE,
          "BIMP's parameters lack the timetable of \"%s\", so it follows the default one."
              .formatted(definitions.label(resource)),
          LOAD);
    }
    parameters.addResource(
        resource.id(),
        definitions.name(resource),
        List.of(
            new Resource.Shift(
                Parameters.units(resource.numberOr("totalAmount", 1)),
                schedules.getOrDefault(timetable, defaultSchedule))),
        resource.numberOr("costPerHour", 0));
  }

  private void arrivals(Tag info) {
    parameters.cases = (long) info.numberOr("processInstances", 0);
    String process = info.get("processId");
    info.first("arrivalRateDistribution")
        .filter(BimpReader::isFilledIn)
        .map(gap -> new ArrivalProcess.Gaps(distribution(gap), defaultSchedule))
        .ifPresent(
            gaps ->
                parameters.arrivals.put(
                    definitions.find(process).isPresent() ? process : BpmnDocument.WHOLE_FILE,
                    List.of(new ArrivalStream(gaps))));
    for (Tag options : info.all("statsOptions")) {
      if (options.numberOr("trimStartProcessInstances", 0) > 0
          || options.numberOr("trimEndProcessInstances", 0) > 0) {
        source.assume(
            BpmnDocument.WHOLE_FILE,
            "BIMP leaves the first or last cases out of its figures. FOR n CASES counts them all.",
            LOAD);
      }
    }
  }

  private void flow(Tag flow) {
    double probability = flow.number("executionProbability");
    if (!Double.isNaN(probability)) {
      parameters.probability(flow.get("elementId"), probability);
    }
  }

  private void element(Tag element) {
    String id = element.get("elementId");
    Optional<Tag> node = definitions.flowNode(id);
    double fixedCost = element.numberOr("fixedCost", 0);
    boolean hasInside = node.filter(this::hasInside).isPresent();
    if (node.filter(this::isHidden).isPresent()) {
      return;
    } else if (hasInside && !simulatedAsTasks.contains(id)) {
      if (fixedCost != 0) {
        source.assume(
            id,
            "The fixed cost of %s was left out, since it is not simulated as a task."
                .formatted(definitions.quoted(id)),
            COST);
      }
      return;
    }
    Optional<Tag> duration = element.first("durationDistribution").filter(BimpReader::isFilledIn);
    if (duration.isPresent()) {
      work(element, distribution(duration.get()));
    } else if (node.isPresent()) {
      blank.add(id);
    }
    if (fixedCost != 0) {
      parameters.cost(id, Parameters.COST, new Value.Constant(fixedCost));
    }
  }

  /** The editor keeps a duration for such an activity too, and hides it. */
  private boolean hasInside(Tag node) {
    return definitions.find(node.get("calledElement")).orElse(node).children().stream()
        .anyMatch(definitions::isFlowNode);
  }

  private boolean isHidden(Tag node) {
    for (Tag at = definitions.scope(node); definitions.isFlowNode(at); at = definitions.scope(at)) {
      if (simulatedAsTasks.contains(at.id())) {
        return true;
      }
    }
    return false;
  }

  private void work(Tag element, Value time) {
    String id = element.get("elementId");
    List<Parameters.Work> ways = new ArrayList<>();
    for (Tag resource : element.below("resourceId")) {
      if (parameters.hasResource(resource.text())) {
        ways.add(new Parameters.Work(Map.of(resource.text(), 1), time));
      } else if (!resource.text().isEmpty()) {
        source.assume(
            id,
            "BIMP's parameters lack the resource of %s.".formatted(definitions.quoted(id)),
            COST,
            LOAD);
      }
    }
    if (ways.isEmpty()) {
      parameters.time(id, time);
    } else {
      parameters.work(id, ways, definitions);
    }
  }

  private static boolean isFilledIn(Tag distribution) {
    return distribution.first("histogramDataBins").filter(b -> !b.children().isEmpty()).isPresent()
        || Stream.of("mean", "arg1", "arg2")
            .anyMatch(each -> !Double.isNaN(distribution.number(each)));
  }

  private static Value distribution(Tag tag) {
    String type = tag.get("type").toUpperCase(Locale.ROOT);
    return switch (type) {
      case "FIXED" -> new Value.Constant(tag.required("mean"));
      case "NORMAL" -> new Value.Normal(tag.required("mean"), tag.required("arg1"));
      case "EXPONENTIAL" -> new Value.Exponential(tag.required("arg1"));
      case "UNIFORM" -> new Value.Uniform(tag.required("arg1"), tag.required("arg2"));
      case "TRIANGULAR" ->
          new Value.Triangular(tag.required("arg1"), tag.required("mean"), tag.required("arg2"));
      case "LOGNORMAL" ->
          new Value.LogNormal(tag.required("mean"), deviation(tag.required("arg1")));
      case "GAMMA" -> new Value.Gamma(tag.required("mean"), deviation(tag.required("arg1")));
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
    return new Value.Mixture.Part(bin.required("probability"), distribution(distribution));
  }

  static double deviation(double variance) {
    if (variance < 0) {
      throw wrong("A variance may not be negative, but is " + variance + ".");
    }
    return Math.sqrt(variance);
  }

  private static WqlException wrong(String cause) {
    return new WqlException(ErrorCode.VALUE, cause);
  }
}

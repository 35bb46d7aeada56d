package org.wql.importer.bpmn;

import static org.wql.engine.model.ImportAssumption.Topic.COST;
import static org.wql.engine.model.ImportAssumption.Topic.LOAD;
import static org.wql.engine.model.ImportAssumption.Topic.ROUTE;
import static org.wql.engine.model.ImportAssumption.Topic.TIME;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.Resource;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklySchedule;

/** Reads a Prosimos parameter file. */
final class ProsimosReader {
  private static final String TASKS = "task_resource_distribution";
  private static final String GATEWAYS = "gateway_branching_probabilities";
  private static final String EVENTS = "event_distribution";
  private static final String ARRIVALS = "arrival_time_distribution";
  private static final double ROUNDING = 1e-6;

  private final Definitions definitions;
  private final BpmnDocument source;
  private final JsonNode json;
  private final Parameters parameters = new Parameters();
  private final Timetables timetables = new Timetables();
  private final Map<String, WeeklySchedule> calendars = new HashMap<>();
  private final Set<String> fillerResources = new HashSet<>();
  private final List<String> shared = new ArrayList<>();
  private final BranchRules rules;

  ProsimosReader(Definitions definitions, JsonNode json) {
    this.definitions = definitions;
    this.source = definitions.source();
    this.json = json;
    this.rules = new BranchRules(json, source);
  }

  static boolean recognises(JsonNode json) {
    return json.has(TASKS) || json.has(GATEWAYS) || json.has(EVENTS);
  }

  Parameters read() {
    parameters.isOwnExport = json.path(ProsimosExtension.KEY).isObject();
    parameters.ignoresMarkers = !parameters.isOwnExport;
    each(json.path("resource_calendars"), "id", this::calendar);
    for (JsonNode profile : json.path("resource_profiles")) {
      each(profile.path("resource_list"), "id", this::resource);
    }
    each(json.path(TASKS), "task_id", this::task);
    each(json.path(EVENTS), "event_id", this::event);
    each(json.path(GATEWAYS), "gateway_id", this::gateway);
    naming("the arrivals", this::arrivals);
    naming(
        "the case attributes",
        () -> parameters.variables.putAll(rules.variables(parameters.isOwnExport)));
    each(
        json.path(ProsimosExtension.KEY).path(ProsimosExtension.ELEMENTS),
        "id",
        (id, element) -> ProsimosExtension.readElement(id, element, parameters));
    naming("the time zone", this::zone);
    source.warn(
        "Several resources do these tasks. Unless under load, each person does an equal share",
        shared);
    notModelled(List.of("batch_processing"), TIME, COST);
    notModelled(List.of("prioritisation_rules", "multitask"), LOAD);
    if (json.path("model_type").asText().equals("FUZZY")) {
      source.assume(
          BpmnDocument.WHOLE_FILE,
          "Fuzzy calendars are not modelled: a resource is there whenever its probability is at least a half.",
          LOAD);
    }
    source.warn(
        "These Prosimos parameters are not modelled",
        present(List.of("event_attributes", "global_attributes")));
    return parameters;
  }

  private List<String> present(List<String> sections) {
    return sections.stream().filter(key -> !json.path(key).isEmpty()).toList();
  }

  private void notModelled(List<String> sections, ImportAssumption.Topic... topics) {
    if (!present(sections).isEmpty()) {
      source.assume(
          BpmnDocument.WHOLE_FILE,
          BpmnDocument.listed("These Prosimos parameters are not modelled", present(sections)),
          topics);
    }
  }

  private void each(JsonNode section, String idKey, BiConsumer<String, JsonNode> reader) {
    for (Map.Entry<String, JsonNode> entry : ProsimosSections.entries(section, idKey)) {
      naming(
          definitions.quoted(entry.getKey()),
          () -> reader.accept(entry.getKey(), entry.getValue()));
    }
  }

  private void naming(String subject, Runnable reader) {
    try {
      reader.run();
    } catch (WqlException e) {
      throw source.error(
          "The Prosimos parameters for %s are wrong. %s".formatted(subject, e.detail()));
    }
  }

  private void zone() {
    String zone = json.path(ProsimosExtension.KEY).path(ProsimosExtension.TIMEZONE).asText();
    try {
      parameters.zone = zone.isEmpty() ? timetables.zone() : ZoneId.of(zone);
    } catch (DateTimeException e) {
      throw new WqlException(ErrorCode.VALUE, "There is no zone \"" + zone + "\".");
    }
  }

  private void calendar(String id, JsonNode calendar) {
    schedule(ProsimosSections.content(calendar, "time_periods"))
        .ifPresent(schedule -> calendars.put(id, schedule));
  }

  private Optional<WeeklySchedule> schedule(JsonNode rules) {
    List<WeeklySchedule.Period> periods = new ArrayList<>();
    for (JsonNode rule : rules) {
      if (rule.isObject() && ProsimosSections.number(rule, "probability", 1) >= 0.5) {
        periods.addAll(
            timetables.periods(
                rule.path("from").asText(), rule.path("to").asText(),
                rule.path("beginTime").asText(), rule.path("endTime").asText()));
      }
    }
    return periods.isEmpty() ? Optional.empty() : Optional.of(new WeeklySchedule(periods));
  }

  private void resource(String id, JsonNode resource) {
    if (ProsimosExtension.replaces(resource)) {
      fillerResources.add(id);
      return;
    }
    // In the keyed layout, a calendar has the id of its resource.
    String calendar = resource.path("calendar").asText(id);
    String name = resource.path("name").asText();
    if (!calendars.containsKey(calendar) && (resource.has("calendar") || !calendars.isEmpty())) {
      source.assume(
          BpmnDocument.WHOLE_FILE,
          "The Prosimos parameters give \"%s\" no hours, so it is always there."
              .formatted(name.isEmpty() ? id : name),
          LOAD);
    }
    parameters.addResource(
        id,
        name,
        List.of(
            new Resource.Shift(
                Parameters.units(ProsimosSections.number(resource, "amount", 1)),
                calendars.getOrDefault(calendar, WeeklySchedule.ALWAYS))),
        ProsimosSections.number(resource, "cost_per_hour", 0));
  }

  private void task(String id, JsonNode task) {
    List<Parameters.Work> ways = new ArrayList<>();
    JsonNode listed = task.has("task_id") ? task.path("resources") : task;
    for (Map.Entry<String, JsonNode> entry : ProsimosSections.entries(listed, "resource_id")) {
      Value time = ProsimosExtension.duration(entry.getValue(), id, source);
      boolean isKnown = parameters.hasResource(entry.getKey());
      if (!isKnown && !fillerResources.contains(entry.getKey())) {
        source.assume(
            id,
            "The Prosimos parameters lack a resource of %s.".formatted(definitions.quoted(id)),
            COST,
            LOAD);
      }
      if (time != null || isKnown) {
        ways.add(
            new Parameters.Work(
                isKnown ? Map.of(entry.getKey(), 1) : Map.of(),
                Objects.requireNonNullElse(time, new Value.Constant(0))));
      }
    }
    if (ways.size() > 1) {
      shared.add(definitions.quoted(id));
    }
    if (!ways.isEmpty()) {
      parameters.work(id, ways, definitions);
    }
  }

  private void event(String id, JsonNode event) {
    Value time = ProsimosExtension.duration(event, id, source);
    if (time != null) {
      parameters.time(id, time);
    }
  }

  private void arrivals() {
    Value gap =
        json.path(ARRIVALS).isEmpty()
            ? null
            : ProsimosExtension.duration(json.path(ARRIVALS), BpmnDocument.WHOLE_FILE, source);
    if (gap != null) {
      WeeklySchedule during =
          schedule(json.path("arrival_time_calendar")).orElse(WeeklySchedule.ALWAYS);
      parameters.arrivals.put(
          BpmnDocument.WHOLE_FILE,
          List.of(new ArrivalStream(new ArrivalProcess.Gaps(gap, during))));
    }
  }

  private void gateway(String id, JsonNode gateway) {
    List<Map.Entry<String, JsonNode>> paths =
        ProsimosSections.entries(
            gateway.has("gateway_id") ? gateway.path("probabilities") : gateway, "path_id");
    probabilities(id, paths);
    boolean isInclusive =
        definitions.find(id).filter(tag -> tag.name().equals("inclusiveGateway")).isPresent();
    if (paths.size() < 2) {
      return;
    } else if (paths.stream().anyMatch(path -> rules.has(conditionOf(path)))) {
      parameters.prosimosGateways.add(id);
      for (Map.Entry<String, JsonNode> path : paths) {
        // At an exclusive gateway, Prosimos takes a rule that it cannot find to hold.
        String otherwise = path.getValue().has("condition_id") && !isInclusive ? "true" : "";
        String rule = conditionOf(path);
        parameters.guards.put(path.getKey(), rules.has(rule) ? rules.guard(rule, id) : otherwise);
      }
    }
    if (isInclusive && !parameters.isOwnExport) {
      parameters.prosimosGateways.add(id);
      source.assume(
          id,
          "%s chooses as in Prosimos: it draws every flow, a default flow too, and takes one by the same odds if none was drawn."
              .formatted(definitions.quoted(id)),
          ROUTE);
    }
  }

  private static String conditionOf(Map.Entry<String, JsonNode> path) {
    return path.getValue().path("condition_id").asText();
  }

  /** Flows without a value share what the others leave of 1, at an inclusive gateway too. */
  private void probabilities(String gateway, List<Map.Entry<String, JsonNode>> paths) {
    List<String> open = new ArrayList<>();
    double sum = 0;
    for (Map.Entry<String, JsonNode> path : paths) {
      JsonNode entry = path.getValue();
      double value =
          entry.isObject()
              ? ProsimosSections.number(entry, "value", Double.NaN)
              : ProsimosDistributions.number(entry);
      if (ProsimosExtension.replaces(entry)) {
        JsonNode stored = entry.path(ProsimosExtension.KEY).path(ProsimosExtension.VALUE);
        if (stored.isTextual()) {
          parameters.probability(path.getKey(), ProsimosDistributions.number(stored));
        }
      } else if (Double.isNaN(value)) {
        open.add(path.getKey());
      } else {
        parameters.probability(path.getKey(), value);
        sum += value;
      }
    }
    if (open.isEmpty()) {
      return;
    }
    double share = sum > 1 - ROUNDING ? 0 : (1 - sum) / open.size();
    open.forEach(flow -> parameters.probability(flow, share));
    source.warn(
        "Flows out of %s that have no probability share what the others leave, as in Prosimos."
            .formatted(definitions.quoted(gateway)));
  }
}

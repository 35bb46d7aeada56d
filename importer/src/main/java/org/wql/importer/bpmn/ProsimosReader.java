package org.wql.importer.bpmn;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Value;

/** Reads a Prosimos parameter file. */
final class ProsimosReader {
  private static final String TASKS = "task_resource_distribution";
  private static final String GATEWAYS = "gateway_branching_probabilities";
  private static final String EVENTS = "event_distribution";
  private static final List<String> NOT_MODELLED =
      List.of(
          "batch_processing",
          "prioritisation_rules",
          "case_attributes",
          "event_attributes",
          "global_attributes",
          "branch_rules",
          "multitask");

  private final Definitions definitions;
  private final BpmnDocument source;
  private final Parameters parameters = new Parameters();
  private final Map<String, JsonNode> resources = new HashMap<>();
  private final List<String> shared = new ArrayList<>();

  ProsimosReader(Definitions definitions) {
    this.definitions = definitions;
    this.source = definitions.source();
  }

  static boolean recognises(JsonNode json) {
    return json.has(TASKS) || json.has(GATEWAYS) || json.has(EVENTS);
  }

  Parameters read(JsonNode json) {
    for (JsonNode profile : json.path("resource_profiles")) {
      for (JsonNode resource : profile.path("resource_list")) {
        resources.put(resource.path("id").asText(), resource);
      }
    }
    each(json.path(TASKS), "task_id", this::task);
    each(json.path(EVENTS), "event_id", this::event);
    for (JsonNode gateway : json.path(GATEWAYS)) {
      each(
          gateway.path("probabilities"),
          "path_id",
          (id, way) -> parameters.probability(id, ProsimosDistributions.number(way)));
    }
    source.warn(
        "Several resources do these tasks, and each person is taken to do an equal share", shared);
    source.warn(
        "These Prosimos parameters are not modelled",
        NOT_MODELLED.stream().filter(key -> !json.path(key).isEmpty()).toList());
    return parameters;
  }

  private void each(JsonNode entries, String idKey, BiConsumer<String, JsonNode> reader) {
    for (JsonNode entry : entries) {
      String id = entry.path(idKey).asText();
      try {
        reader.accept(id, entry);
      } catch (WqlException e) {
        throw source.error(
            "The Prosimos parameters for %s are wrong. %s".formatted(label(id), e.detail()));
      }
    }
  }

  private String label(String id) {
    return '"' + definitions.find(id).map(definitions::label).orElse(id) + '"';
  }

  private void task(String id, JsonNode task) {
    List<Parameters.Work> work = new ArrayList<>();
    for (JsonNode entry : task.path("resources")) {
      Value time = new ProsimosDistributions(entry, source).value();
      JsonNode resource = resources.get(entry.path("resource_id").asText());
      if (resource == null) {
        source.warn("The Prosimos parameters lack a resource of %s.".formatted(label(id)));
        work.add(new Parameters.Work(1, time, null));
      } else {
        work.add(
            new Parameters.Work(
                Math.max(1, field(resource, "amount")), time, field(resource, "cost_per_hour")));
      }
    }
    if (work.size() > 1) {
      shared.add(label(id));
    }
    if (!work.isEmpty()) {
      parameters.work(id, work, 0);
    }
  }

  private static double field(JsonNode resource, String key) {
    JsonNode field = resource.path(key);
    return field.isNull() || field.asText().isBlank() ? 0 : ProsimosDistributions.number(field);
  }

  private void event(String id, JsonNode event) {
    Value time = new ProsimosDistributions(event, source).value();
    parameters.work(id, List.of(new Parameters.Work(1, time, null)), 0);
  }
}

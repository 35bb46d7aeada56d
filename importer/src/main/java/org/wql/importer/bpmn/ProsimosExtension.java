package org.wql.importer.bpmn;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Need;
import org.wql.engine.model.Value;
import org.wql.importer.ValueNotation;

/**
 * What an export adds to a Prosimos file under the key {@code wql}, which Prosimos ignores. Where
 * an entry only comes near the workflow's value, or fills a field that Prosimos demands, the
 * extension holds the true value and a copy of the entry's fields. An entry that was edited since
 * no longer equals that copy, and then counts as it stands.
 */
public final class ProsimosExtension {
  public static final String KEY = "wql";
  public static final String INSTEAD_OF = "instead_of";
  public static final String VALUE = "value";

  /** At the top of the file: the id of each element, with what Prosimos has no field for. */
  public static final String ELEMENTS = "elements";

  public static final String TIME = "time";
  public static final String COSTS = "costs";
  public static final String PROBABILITY = "probability";
  public static final String ROUTING = "routing";
  public static final String REPLACES_PAY = "replaces_pay";
  public static final String TIMEZONE = "timezone";

  private ProsimosExtension() {}

  /** Whether the extension's value, or its lack of one, counts in place of the entry. */
  static boolean replaces(JsonNode entry) {
    JsonNode copy = entry.path(KEY).path(INSTEAD_OF);
    return copy.isObject()
        && copy.properties().stream()
            .allMatch(
                field ->
                    field
                        .getValue()
                        .equals(ProsimosExtension::compare, entry.path(field.getKey())));
  }

  /** Editors write 60.0 back as 60. */
  private static int compare(JsonNode first, JsonNode second) {
    return first.isNumber() && second.isNumber()
        ? Double.compare(first.doubleValue(), second.doubleValue())
        : first.asText().compareTo(second.asText());
  }

  /** The entry's duration; null if it only fills a field. */
  static @Nullable Value duration(JsonNode entry, String node, BpmnDocument source) {
    if (!replaces(entry)) {
      return new ProsimosDistributions(entry, node, source).value();
    }
    JsonNode value = entry.path(KEY).path(VALUE);
    return value.isTextual() ? ValueNotation.parse(value.asText()) : null;
  }

  static void readElement(String id, JsonNode element, Parameters parameters) {
    if (element.has(TIME)) {
      parameters.time(id, ValueNotation.parse(element.path(TIME).asText()));
    }
    for (Map.Entry<String, JsonNode> cost : element.path(COSTS).properties()) {
      parameters.cost(id, cost.getKey(), ValueNotation.parse(cost.getValue().asText()));
    }
    if (element.has(PROBABILITY)) {
      parameters.probability(id, ProsimosDistributions.number(element.path(PROBABILITY)));
    }
    if (element.path(REPLACES_PAY).asBoolean()) {
      parameters.needs.computeIfPresent(
          id, (key, need) -> new Need(need.alternatives(), need.times(), 1, true));
    }
    if (element.path(ROUTING).asText().equals(BpmnAttributes.PROSIMOS)) {
      parameters.prosimosGateways.add(id);
    }
  }
}

package org.wql.importer.bpmn;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;

/**
 * Lists the entries of a Prosimos file's sections. Until 2022 a section was an object keyed by id;
 * since then it is a list of objects that hold their ids.
 */
final class ProsimosSections {
  private ProsimosSections() {}

  /** Each entry with its id, which stands under the given key where the section is a list. */
  static List<Map.Entry<String, JsonNode>> entries(JsonNode section, String idKey) {
    return section.isObject()
        ? List.copyOf(section.properties())
        : section.valueStream().map(entry -> Map.entry(entry.path(idKey).asText(), entry)).toList();
  }

  /** What an entry lists under a key. In the keyed layout, that is the entry itself. */
  static JsonNode content(JsonNode entry, String key) {
    return entry.has(key) ? entry.path(key) : entry;
  }

  /** A field as a number, or the fallback where it is absent or blank. */
  static double number(JsonNode entry, String key, double fallback) {
    JsonNode field = entry.path(key);
    return field.isNull() || field.asText().isBlank()
        ? fallback
        : ProsimosDistributions.number(field);
  }
}

package org.wql.importer.bpmn.export;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.wql.importer.bpmn.BpmnDocument;

/** What an export could not say: each kind of loss once, with the things that it concerns. */
final class Losses {
  private final Map<String, Set<String>> items = new LinkedHashMap<>();

  void add(String lead, String item) {
    items.computeIfAbsent(lead, key -> new LinkedHashSet<>()).add(item);
  }

  /** Something that WQL reads back, but Prosimos does not. */
  void unknownToProsimos(String item) {
    add("WQL imports these again, but Prosimos itself ignores or only approximates them", item);
  }

  List<String> warnings() {
    return items.entrySet().stream()
        .map(loss -> BpmnDocument.listed(loss.getKey(), loss.getValue()))
        .toList();
  }
}

package org.wql.importer.bpmn;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The attributes of one element while they are collected. What is empty is not stored. */
final class ElementAttributes {
  private final Map<String, Object> values = new HashMap<>();
  private final Map<String, Set<String>> lists = new HashMap<>();

  void put(String attribute, Object value) {
    if (!value.equals("")) {
      values.put(attribute, value);
    }
  }

  void flag(String attribute, boolean holds) {
    if (holds) {
      values.put(attribute, true);
    }
  }

  /** Adds to a list that holds each item once. */
  void add(String attribute, String item) {
    if (!item.isEmpty()) {
      lists.computeIfAbsent(attribute, key -> new LinkedHashSet<>()).add(item);
    }
  }

  Map<String, Object> toMap() {
    Map<String, Object> all = new HashMap<>(values);
    lists.forEach((attribute, items) -> all.put(attribute, List.copyOf(items)));
    return all;
  }
}

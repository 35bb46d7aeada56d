package org.wql.importer.log;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The attributes of an event as they are written. Events that have the same ones share them. */
final class WrittenAttributes {
  static final WrittenAttributes NONE = new WrittenAttributes(List.of());

  /**
   * Names and values by turns. A value is a String, or a Double or Boolean that the source typed.
   */
  private final List<Object> items;

  private @Nullable Map<String, Object> values;

  /** How many events have them. */
  long uses;

  WrittenAttributes(List<Object> items) {
    this.items = items;
  }

  List<Object> items() {
    return items;
  }

  int size() {
    return items.size() / 2;
  }

  String name(int index) {
    return (String) items.get(2 * index);
  }

  Object value(int index) {
    return items.get(2 * index + 1);
  }

  /** Reads them on the first call. */
  Map<String, Object> values(LogAttributes reader) {
    if (items.isEmpty()) {
      return Map.of();
    } else if (values == null) {
      values = reader.read(this);
    }
    return values;
  }
}

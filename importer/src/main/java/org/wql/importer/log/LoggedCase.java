package org.wql.importer.log;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The events of one case, and the attributes of the case itself. */
final class LoggedCase {
  /**
   * An attribute's value as written.
   *
   * @param event the event that carries it; null for an attribute of the case itself
   */
  record Written(Object value, @Nullable Event event, long line) {}

  final List<Event> events = new ArrayList<>();
  final Map<String, Written> attributes = new HashMap<>(4);
  String name = "";

  /** Costs of the case as a whole, as in {@link Event#writtenCosts}. */
  @Nullable Object @Nullable [] costs;

  /** Those that an earlier log gave it, if this one continues it. */
  Map<String, Double> storedCosts = Map.of();

  /** Keeps the first value that it is offered. Any value beats "n/a". */
  void offer(String attribute, Object value, @Nullable Event event, long line) {
    Written known = attributes.get(attribute);
    if (known == null || (Cells.isMissing(known.value()) && !Cells.isMissing(value))) {
      attributes.put(attribute, new Written(value, event, line));
    }
  }
}

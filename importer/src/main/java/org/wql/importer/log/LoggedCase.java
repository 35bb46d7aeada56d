package org.wql.importer.log;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The events of one case, and the first value of each of its attributes. */
final class LoggedCase {
  /**
   * An attribute's value as written.
   *
   * @param event the event that carries it; null for an attribute of the case itself
   */
  record Written(String text, @Nullable Event event, long line) {}

  final List<Event> events = new ArrayList<>();
  final Map<String, Written> attributes = new HashMap<>(4);

  /** Costs of the case as a whole, as in {@link Event#costs}. */
  @Nullable String @Nullable [] costs;

  /** Keeps the earliest value, whatever the order of the rows. Any value beats "n/a". */
  void offer(String attribute, String text, @Nullable Event event, long line) {
    Written known = attributes.get(attribute);
    if (known == null || replaces(text, event, known)) {
      attributes.put(attribute, new Written(text, event, line));
    }
  }

  private static boolean replaces(String text, @Nullable Event event, Written known) {
    Event holder = known.event();
    boolean earlier = holder != null && (event == null || event.start < holder.start);
    return Cells.isPlaceholder(known.text())
        ? earlier || !Cells.isPlaceholder(text)
        : earlier && !Cells.isPlaceholder(text);
  }
}

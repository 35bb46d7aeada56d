package org.wql.procedures;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;

/** A procedure's config map. Keys ignore case, and a key whose value is null is not there. */
final class CallConfig {
  private final Map<String, Object> values = new HashMap<>();

  /** Refuses a key that is not among the known ones. */
  CallConfig(@Nullable Map<String, @Nullable Object> given, List<String> known) {
    if (given != null) {
      given.forEach((key, value) -> values.compute(knownKey(key, known), (same, old) -> value));
    }
  }

  private static String knownKey(String written, List<String> known) {
    for (String key : known) {
      if (key.equalsIgnoreCase(written)) {
        return key;
      }
    }
    throw new WqlException(
        ErrorCode.OPTION,
        "There is no option \"" + written + "\"." + Suggestions.nearest(written, known));
  }

  /** Takes a key out of the {@link #rest}. Its value may be given as text. */
  boolean takeFlag(String key) {
    String text = takeText(key);
    if (text != null && !text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
      throw new WqlException(
          ErrorCode.OPTION,
          "The option %s must be true or false, but is \"%s\".".formatted(key, text));
    }
    return Boolean.parseBoolean(text);
  }

  @Nullable String takeText(String key) {
    Object value = values.remove(key);
    return value == null ? null : value.toString();
  }

  Map<String, Object> rest() {
    return Map.copyOf(values);
  }
}

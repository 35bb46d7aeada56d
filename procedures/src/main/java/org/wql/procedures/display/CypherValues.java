package org.wql.procedures.display;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Types the maps and lists that Cypher returns. Anything else, null too, counts as empty. */
public final class CypherValues {
  private CypherValues() {}

  public static Map<String, Object> map(@Nullable Object value) {
    Map<String, Object> typed = new LinkedHashMap<>();
    if (value instanceof Map<?, ?> entries) {
      entries.forEach((key, entry) -> typed.put(String.valueOf(key), entry));
    }
    return typed;
  }

  public static List<String> texts(@Nullable Object value) {
    return value instanceof List<?> list ? list.stream().map(String::valueOf).toList() : List.of();
  }
}

package org.wql.cli.client;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.procedures.display.CypherValues;

/**
 * What an import stored for one workflow.
 *
 * @param workflow null for a file that holds none
 */
public record Imported(
    String file,
    @Nullable String workflow,
    String format,
    Map<String, Object> counts,
    List<String> warnings) {

  static Imported from(String file, Map<String, Object> record) {
    return new Imported(
        file,
        (String) record.get("workflow"),
        String.valueOf(record.get("format")),
        new TreeMap<>(CypherValues.map(record.get("counts"))),
        CypherValues.texts(record.get("warnings")));
  }

  /** One line for people, and one more for each warning. */
  public List<String> lines() {
    String stored =
        counts.entrySet().stream()
            .filter(count -> !count.getValue().equals(0L))
            .map(count -> count.getKey() + " " + count.getValue())
            .collect(Collectors.joining(", "));
    String subject = workflow == null ? file : '"' + workflow + "\" from " + file;
    return Stream.concat(
            Stream.of("Imported " + subject + (stored.isEmpty() ? "" : ": " + stored) + "."),
            warnings.stream().map(warning -> "Warning: " + warning))
        .toList();
  }
}

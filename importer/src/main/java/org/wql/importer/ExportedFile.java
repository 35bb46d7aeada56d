package org.wql.importer;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an export wrote.
 *
 * @param parameters the Prosimos file that goes beside a diagram; null for other formats
 * @param warnings what the format could not hold
 */
public record ExportedFile(String content, @Nullable String parameters, List<String> warnings) {
  public static ExportedFile of(String content) {
    return new ExportedFile(content, null, List.of());
  }
}

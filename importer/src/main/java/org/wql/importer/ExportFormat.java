package org.wql.importer;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** The formats in which a workflow or its records can be written. */
public enum ExportFormat {
  TTL,
  BPMN,
  XES,
  CSV;

  /** The format's name, which is also its usual extension. */
  public String extension() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static List<String> extensions() {
    return Arrays.stream(values()).map(ExportFormat::extension).toList();
  }

  /** The format of this name. Any other name is an error. */
  public static ExportFormat named(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.OPTION,
                    "The option format must be one of %s, but is \"%s\"."
                        .formatted(String.join(", ", extensions()), name)));
  }

  /** The format that a file's extension stands for. */
  public static Optional<ExportFormat> ofFile(String fileName) {
    String name = fileName.replaceFirst("(?i)(\\.\\w+)\\.xml$", "$1");
    return name.contains(".") ? find(name.substring(name.lastIndexOf('.') + 1)) : Optional.empty();
  }

  private static Optional<ExportFormat> find(String name) {
    String extension = name.equalsIgnoreCase("turtle") ? "ttl" : name;
    return Arrays.stream(values())
        .filter(format -> format.name().equalsIgnoreCase(extension))
        .findFirst();
  }
}

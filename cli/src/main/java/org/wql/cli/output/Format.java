package org.wql.cli.output;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.wql.cli.terminal.Environment;

/** The ways to write answers. */
public enum Format {
  TABLE,
  JSON,
  CSV,
  XLSX;

  /** The format that a file's extension names, or else a table. */
  public static Format ofFile(Path file) {
    String name = String.valueOf(file.getFileName()).toUpperCase(Locale.ROOT);
    return Arrays.stream(values())
        .filter(format -> name.endsWith("." + format))
        .findFirst()
        .orElse(TABLE);
  }

  /** A printer that writes the bytes of a file. */
  public Printer printer(Environment environment, OutputStream file) {
    return this == XLSX
        ? new WorkbookPrinter(environment, file)
        : printer(environment.writingTo(file));
  }

  /** A printer for standard output, which takes only text. */
  public Printer printer(Environment environment) {
    return switch (this) {
      case TABLE -> new TablePrinter(environment);
      case JSON -> new JsonPrinter(environment.out());
      case CSV -> new CsvPrinter(environment);
      case XLSX -> throw new IllegalStateException("A workbook is not text");
    };
  }
}

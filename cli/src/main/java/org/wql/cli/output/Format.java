package org.wql.cli.output;

import org.wql.cli.terminal.Environment;

/** The ways to write answers on standard output. */
public enum Format {
  TABLE,
  JSON,
  CSV;

  public Printer printer(Environment environment) {
    return switch (this) {
      case TABLE -> new TablePrinter(environment);
      case JSON -> new JsonPrinter(environment.out());
      case CSV -> new CsvPrinter(environment);
    };
  }
}

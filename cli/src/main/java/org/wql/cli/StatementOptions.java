package org.wql.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.cli.output.Format;
import org.wql.cli.output.Printer;
import org.wql.cli.terminal.Environment;
import picocli.CommandLine.Option;

/** The options of the commands that import files and then run statements. */
final class StatementOptions {
  @Option(
      names = "--import",
      paramLabel = "FILE",
      description = "Import this RDF, BPMN, XES or CSV file first.")
  List<Path> imports = new ArrayList<>();

  @Option(
      names = "--param",
      paramLabel = "NAME=VALUE",
      description = "The value of $NAME: a number, true, false, a JSON list, or text.")
  Map<String, String> parameters = new LinkedHashMap<>();

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "An option of the statements, such as method=exact, or of the imports.")
  Map<String, String> assignments = new LinkedHashMap<>();

  /** A printer for standard output. */
  static Printer printer(Format format, Environment environment) {
    if (format == Format.XLSX) {
      throw new UsageException("A workbook needs a file: use wql run with --output FILE.");
    }
    return format.printer(environment);
  }
}

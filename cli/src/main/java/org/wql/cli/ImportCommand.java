package org.wql.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.cli.client.Client;
import org.wql.cli.client.Imported;
import org.wql.cli.output.Format;
import org.wql.cli.output.Printer;
import org.wql.procedures.display.Answer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Imports RDF, BPMN, XES and CSV files.")
final class ImportCommand extends Subcommand {
  private static final List<String> COLUMNS = List.of("file", "workflow", "format", "counts");

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Each is stored whole or not at all.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "An import option, such as timezone=Europe/Berlin.")
  Map<String, String> assignments = new LinkedHashMap<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "Of the report: table (the default), json or csv.")
  Format format = Format.TABLE;

  @Option(names = "--keep-going", description = "Go on after a file fails.")
  boolean keepGoing;

  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Override
  public Integer call() {
    Map<String, Object> options =
        SetOptions.of(assignments, environment().directory()).forImports();
    Printer printer = StatementOptions.printer(format, environment());
    try (Client client = database.open(environment())) {
      boolean succeeded =
          new FileImporter(wql(), client, options)
              .run(files, keepGoing, stored -> printer.print(report(stored)), printer::print);
      if (database.isTemporary()) {
        environment()
            .tell("This was a trial in a temporary database. To keep it, give --db or --uri.");
      }
      return ExitCode.of(succeeded);
    }
  }

  private static Answer report(List<Imported> stored) {
    List<String> warnings = stored.stream().flatMap(one -> one.warnings().stream()).toList();
    return new Answer(
        COLUMNS, stored.stream().map(ImportCommand::row).toList(), Map.of("warnings", warnings));
  }

  private static Map<String, Object> row(Imported imported) {
    Map<String, Object> row = new HashMap<>();
    row.put("file", imported.file());
    row.put("workflow", imported.workflow());
    row.put("format", imported.format());
    row.put("counts", imported.counts());
    return row;
  }
}

package org.wql.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.Client;
import org.wql.cli.terminal.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Writes a workflow as RDF, in Turtle.")
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "WORKFLOW", description = "Its name or URI.")
  String workflow = "";

  @Option(names = "--records", description = "Include its records.")
  boolean records;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write to this file instead of standard output.")
  @Nullable Path output;

  @Option(names = "--import", paramLabel = "FILE", description = "Import this file first.")
  List<Path> imports = new ArrayList<>();

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "An import option.")
  Map<String, String> assignments = new LinkedHashMap<>();

  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Override
  public Integer call() {
    Map<String, Object> importOptions =
        SetOptions.of(assignments, environment().directory()).forImports();
    TextFile.checkWritable(output);
    try (Client client = database.open(environment())) {
      if (!new FileImporter(wql(), client, importOptions).run(imports, false)) {
        return ExitCode.FAILED;
      }
      write(client.export(workflow, Map.of("records", records)));
      return ExitCode.DONE;
    }
  }

  private void write(String rdf) {
    if (output != null) {
      TextFile.write(output, rdf);
    } else {
      environment().out().print(environment().outIsTerminal() ? Printable.lines(rdf) : rdf);
    }
  }
}

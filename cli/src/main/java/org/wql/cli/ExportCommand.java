package org.wql.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.Client;
import org.wql.cli.client.ImportFile;
import org.wql.cli.terminal.Printable;
import org.wql.engine.base.WqlException;
import org.wql.importer.ExportFormat;
import org.wql.importer.ExportedFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Writes a workflow as Turtle or BPMN, or its records as a log.")
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "WORKFLOW", description = "Its name or URI.")
  String workflow = "";

  @Option(names = "--records", description = "Include its records in Turtle.")
  boolean records;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "ttl, bpmn, xes or csv. Default: as the output's extension says, or else ttl.")
  @Nullable String format;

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
    Map<String, Object> config = config();
    OutputFiles files =
        new OutputFiles()
            .importing(imports, assignments, environment().directory())
            .reading(database.password.file)
            .claim(output);
    try (Client client = database.open(environment())) {
      if (!new FileImporter(wql(), client, importOptions).run(imports, false)) {
        return ExitCode.FAILED;
      }
      ExportedFile exported = client.export(workflow, config);
      if (output == null) {
        print(exported);
      } else {
        save(exported, output, files);
      }
      exported.warnings().forEach(this::warn);
      return ExitCode.DONE;
    }
  }

  private Map<String, Object> config() {
    Map<String, Object> config = new HashMap<>(Map.of("records", records));
    try {
      if (format != null) {
        config.put("format", ExportFormat.named(format).extension());
      } else if (output != null) {
        config.put("fileName", String.valueOf(output.getFileName()));
      }
    } catch (WqlException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
    return config;
  }

  private void print(ExportedFile exported) {
    String content = exported.content();
    environment().out().print(environment().outIsTerminal() ? Printable.lines(content) : content);
    environment().out().flush();
    if (exported.parameters() != null) {
      warn("The diagram's parameters are left out. With --output they are written beside it.");
    }
  }

  private void save(ExportedFile exported, Path file, OutputFiles files) {
    Optional<Path> beside = new ImportFile(file).parametersPath();
    if (exported.parameters() != null) {
      Path parameters = beside.orElse(file.resolveSibling(file.getFileName() + ".json"));
      files.claim(parameters);
      DraftFile.write(parameters, exported.parameters());
      environment().tell("Wrote the diagram's parameters to " + parameters + ".");
    } else {
      beside
          .filter(Files::exists)
          .ifPresent(
              older ->
                  warn(
                      older
                          + " is not part of this export, but an import would read it as its parameters."));
    }
    DraftFile.write(file, exported.content());
  }

  private void warn(String warning) {
    environment().tell("Warning: " + Printable.line(warning));
  }
}

package org.wql.cli;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.cli.client.Client;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.database.FailureException;
import org.wql.cli.figure.Figures;
import org.wql.cli.output.Format;
import org.wql.cli.output.Printer;
import org.wql.cli.report.Report;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.importer.query.DrawnQuery;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Imports files, then runs statements.")
final class RunCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "STATEMENT",
      description = "One or more statements. Without them and --file, standard input is read.")
  @Nullable String statement;

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "Run the script or the drawn query in this file, or - for standard input.")
  @Nullable Path file;

  @Mixin StatementOptions options = new StatementOptions();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "table, json, csv or xlsx. Default: as the output's extension says, or else table.")
  @Nullable Format format;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write the answers to this file instead of standard output.")
  @Nullable Path output;

  @Option(names = "--keep-going", description = "Go on after a statement or an import fails.")
  boolean keepGoing;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also write the answers, with charts, as one HTML page.")
  @Nullable Path reportFile;

  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Override
  public Integer call() {
    SetOptions assignments = SetOptions.of(options.assignments, environment().directory());
    List<String> scripts = scripts();
    new OutputFiles()
        .importing(options.imports, options.assignments, environment().directory())
        .reading(file)
        .reading(database.password.file)
        .claim(output)
        .claim(reportFile);
    if (output == null) {
      return ExitCode.of(
          run(
              scripts,
              assignments,
              StatementOptions.printer(format == null ? Format.TABLE : format, environment())));
    }
    try (DraftFile answers = new DraftFile(output)) {
      boolean succeeded =
          run(
              scripts,
              assignments,
              (format == null ? Format.ofFile(output) : format)
                  .printer(environment(), answers.stream()));
      if (succeeded || !answers.isEmpty()) {
        answers.keep();
      }
      return ExitCode.of(succeeded);
    }
  }

  private boolean run(List<String> scripts, SetOptions assignments, Printer printer) {
    try (Client client = database.open(environment())) {
      FileImporter importer = new FileImporter(wql(), client, assignments.forImports());
      boolean succeeded = importer.run(options.imports, keepGoing);
      ScriptRunner conversation =
          new ScriptRunner(
              client,
              database.local.limits(),
              SetOptions.parameters(options.parameters),
              assignments.forStatements());
      PrintingListener printing = new PrintingListener(wql(), printer);
      Report report =
          new Report(
              new Figures(conversation, client),
              step -> environment().tell(step + " for the report…"));
      for (String script : scripts) {
        if (succeeded || keepGoing) {
          succeeded &=
              conversation.run(
                  script, keepGoing, reportFile == null ? printing : report.after(printing));
        }
      }
      printer.finish();

      if (reportFile != null && !report.isEmpty()) {
        DraftFile.write(reportFile, report.html("", importer.imported(), options.parameters));
      }
      return succeeded;
    }
  }

  /** A drawn query is shown as text, which the user can change and run again. */
  private String script(Path source) {
    String text = source.endsWith("-") ? TextFile.read(environment().in()) : TextFile.read(source);
    if (!text.stripLeading().startsWith("<")) {
      return text;
    }
    try {
      String query =
          DrawnQuery.translate(
              text.getBytes(StandardCharsets.UTF_8),
              source.toString(),
              database.local.limits(),
              Watchdog.NONE);
      environment().tell(query + "\n");
      return query;
    } catch (WqlException e) {
      throw FailureException.of(e);
    }
  }

  /** The file comes first, so that it can build what the statement asks about. */
  private List<String> scripts() {
    List<String> scripts = new ArrayList<>();
    if (file != null) {
      scripts.add(script(file));
    }
    if (statement != null) {
      scripts.add(statement);
    }
    if (scripts.isEmpty() && !environment().interactive()) {
      scripts.add(TextFile.read(environment().in()));
    }
    if (file == null && options.imports.isEmpty() && scripts.stream().allMatch(String::isBlank)) {
      throw new UsageException(
          "There is nothing to run. Give a statement or --file, or try wql shell.");
    }
    return scripts;
  }
}

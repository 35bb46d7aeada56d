package org.wql.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wql.cli.client.Client;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.output.Format;
import org.wql.cli.output.Printer;
import org.wql.cli.shell.Input;
import org.wql.cli.shell.PipedInput;
import org.wql.cli.shell.StatementTerminator;
import org.wql.cli.shell.TypedInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "shell", description = "Runs statements as you type them.")
final class ShellCommand extends Subcommand {
  private static final String HELP =
      """
      End a statement with ; or an empty line. Tab completes keywords and names.
      Ctrl-C cancels, and Ctrl-D leaves.

        SHOW WORKFLOWS;              what is stored
        ESTIMATE time, cost OF w;    the expected time and cost of the workflow w
        :import FILE                 import an RDF, BPMN, XES or CSV file
        :param NAME=VALUE            give $NAME a value
        :help                        this text
        :exit                        leave""";

  @Mixin StatementOptions options = new StatementOptions();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json or csv.")
  Format format = Format.TABLE;

  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Override
  public Integer call() throws IOException {
    SetOptions assignments = SetOptions.of(options.assignments, environment().directory());
    Printer unused = StatementOptions.printer(format, environment());
    try (Client client = database.open(environment())) {
      FileImporter imports = new FileImporter(wql(), client, assignments.forImports());
      if (!imports.run(options.imports, false)) {
        return ExitCode.FAILED;
      }
      ScriptRunner conversation =
          new ScriptRunner(
              client,
              database.local.limits(),
              SetOptions.parameters(options.parameters),
              assignments.forStatements());
      try (Input input = input(client, new StatementTerminator(conversation::isIncomplete))) {
        // A person has seen each error already; only a piped script is judged by its exit code.
        return ExitCode.of(converse(input, conversation, imports) || environment().interactive());
      }
    }
  }

  private Input input(Client client, StatementTerminator ending) throws IOException {
    if (!environment().interactive()) {
      return new PipedInput(environment().in(), ending);
    }
    environment().tell("End a statement with ; and type :help for more.");
    if (database.isTemporary()) {
      environment().tell("The database is temporary. To keep it, start with --db DIR.");
    }
    return new TypedInput(environment(), client, ending);
  }

  private boolean converse(Input input, ScriptRunner conversation, FileImporter imports) {
    boolean succeeded = true;
    for (Optional<String> next = input.next(); next.isPresent(); next = input.next()) {
      String text = next.get();
      if (text.strip().matches("(?i):?(exit|quit|q);?")) {
        break;
      } else if (StatementTerminator.isCommand(text)) {
        succeeded &= obey(text.strip(), conversation, imports);
      } else {
        PrintingListener printing = new PrintingListener(wql(), format.printer(environment()));
        succeeded &= conversation.run(text, false, printing);
      }
    }
    return succeeded;
  }

  private boolean obey(String command, ScriptRunner conversation, FileImporter imports) {
    String[] words = command.replaceFirst(";$", "").split("\\s+", 2);
    String argument = words.length > 1 ? words[1] : "";
    if (words[0].equals(":import") && !argument.isEmpty()) {
      String file = argument.replaceFirst("^([\"'])(.*)\\1$", "$2");
      return imports.run(List.of(environment().directory().resolve(file)), false);
    } else if (words[0].equals(":param") && argument.contains("=")) {
      String[] sides = argument.split("\\s*=\\s*", 2);
      conversation.setParameters(SetOptions.parameters(Map.of(sides[0], sides[1])));
      return true;
    }
    boolean asked = words[0].matches("(?i):?help");
    environment().tell(asked ? HELP : "The shell does not understand " + command + ". Try :help.");
    return asked;
  }
}

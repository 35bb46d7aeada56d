package org.wql.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Objects;
import org.wql.cli.terminal.Environment;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command above all others, and what they share. */
@Command(
    name = "wql",
    description = "Estimates the time, cost and paths of workflows.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    versionProvider = WqlCommand.Version.class,
    subcommands = {
      RunCommand.class,
      ImportCommand.class,
      ExportCommand.class,
      ShellCommand.class,
      ServeCommand.class,
      CompletionCommand.class,
      PrepareCommand.class
    })
final class WqlCommand {
  private final Environment environment;

  @Option(
      names = "--verbose",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show the stack trace of an error.")
  boolean verbose;

  WqlCommand(Environment environment) {
    this.environment = environment;
  }

  Environment environment() {
    return environment;
  }

  void trace(Throwable thrown) {
    if (verbose) {
      StringWriter trace = new StringWriter();
      thrown.printStackTrace(new PrintWriter(trace));
      environment.tell(trace.toString().replace("\t", "    "));
    }
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = WqlCommand.class.getPackage().getImplementationVersion();
      return new String[] {"wql " + Objects.toString(version, "(not packaged)")};
    }
  }
}

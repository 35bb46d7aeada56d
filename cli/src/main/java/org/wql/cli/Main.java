package org.wql.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.wql.cli.database.FailureException;
import org.wql.cli.database.NoDatabaseException;
import org.wql.cli.terminal.CheckedOutput;
import org.wql.cli.terminal.Environment;
import picocli.CommandLine;

/** Starts {@code wql}, and turns whatever goes wrong into a message and an exit code. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    // Standard output is for answers alone, and libraries print stack traces of their own.
    if (!List.of(arguments).contains("--verbose")) {
      System.setErr(
          new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    }
    System.setOut(System.err);
    Environment environment =
        new Environment(
            System.in,
            CheckedOutput.standard(new FileOutputStream(FileDescriptor.out)),
            new PrintWriter(
                new FileOutputStream(FileDescriptor.err), false, StandardCharsets.UTF_8),
            System.getenv(),
            Path.of(""),
            "in out err".equals(System.getenv("WQL_TERMINALS")),
            true);
    System.exit(run(environment, arguments));
  }

  /** Runs one command, and returns its exit code. */
  public static int run(Environment environment, String... arguments) {
    WqlCommand wql = new WqlCommand(environment);
    try {
      return commandLine(wql).execute(arguments);
    } catch (OutOfMemoryError e) {
      environment.tell(
          "[WQL-LIMIT] Out of memory. Ask for fewer rows with LIMIT, or allow more memory, as in"
              + " WQL_JAVA_OPTS=-Xmx8g.");
      return ExitCode.FAILED;
    } catch (VirtualMachineError | LinkageError | AssertionError e) {
      return explain(wql, e);
    } finally {
      environment.err().flush();
    }
  }

  static CommandLine commandLine(WqlCommand wql) {
    Environment environment = wql.environment();
    return new CommandLine(wql)
        .registerConverter(Path.class, environment.directory()::resolve)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOut(environment.out())
        .setErr(environment.err())
        .setExecutionStrategy(parsed -> execute(wql, parsed))
        .setParameterExceptionHandler((wrong, unused) -> explainUsage(environment, wrong))
        .setExecutionExceptionHandler((thrown, command, parsed) -> explain(wql, thrown));
  }

  /** A command has not succeeded until all that it printed is written. */
  private static int execute(WqlCommand wql, CommandLine.ParseResult parsed) {
    try {
      int exitCode = new CommandLine.RunLast().execute(parsed);
      wql.environment().out().flush();
      return exitCode;
    } catch (CheckedOutput.WriteException e) {
      return explain(wql, e);
    }
  }

  private static int explainUsage(Environment environment, CommandLine.ParameterException wrong) {
    environment.tell(String.valueOf(wrong.getMessage()));
    CommandLine.UnmatchedArgumentException.printSuggestions(wrong, environment.err());
    Set<String> commands = wrong.getCommandLine().getHelp().subcommands().keySet();
    if (!commands.isEmpty()) {
      environment.tell("The commands are " + String.join(", ", commands) + ".");
    }
    environment.tell("See " + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    return ExitCode.WRONG_USAGE;
  }

  private static int explain(WqlCommand wql, Throwable thrown) {
    boolean worded =
        thrown instanceof UsageException
            || thrown instanceof NoDatabaseException
            || thrown instanceof CheckedOutput.WriteException
            || thrown instanceof FailureException;
    wql.environment()
        .tell(worded ? String.valueOf(thrown.getMessage()) : FailureException.of(thrown).text());
    wql.trace(thrown);
    return ExitCode.of(thrown);
  }
}

package org.wql.cli.terminal;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What a command sees of the process around it.
 *
 * @param directory where relative paths start
 * @param interactive whether a person types the input and reads the output
 * @param endsProcess whether the process ends with the command
 */
public record Environment(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    Map<String, String> variables,
    Path directory,
    boolean interactive,
    boolean endsProcess) {
  /** For a command that runs inside another program. */
  public Environment(
      InputStream in,
      PrintWriter out,
      PrintWriter err,
      Map<String, String> variables,
      Path directory) {
    this(in, out, err, variables, directory, false, false);
  }

  /** This environment with its standard output going to a file. */
  public Environment writingTo(OutputStream file) {
    Map<String, String> withoutTerminal = new HashMap<>(variables);
    withoutTerminal.computeIfPresent(
        "WQL_TERMINALS", (name, streams) -> streams.replace("out", ""));
    return new Environment(
        in,
        new PrintWriter(file, false, StandardCharsets.UTF_8),
        err,
        withoutTerminal,
        directory,
        false,
        endsProcess);
  }

  /** The value of an environment variable, unless it is unset or empty. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(variables.get(name)).filter(value -> !value.isEmpty());
  }

  /** Whether standard output is a terminal. Java cannot tell for one stream, so bin/wql says. */
  public boolean outIsTerminal() {
    return interactive || variable("WQL_TERMINALS").orElse("").contains("out");
  }

  public boolean errIsTerminal() {
    return variable("WQL_TERMINALS").orElse("").contains("err");
  }

  /** Writes a message for people on standard error. */
  public void tell(String message) {
    err.println(Printable.lines(message));
    err.flush();
  }
}

package org.wql.cli;

import java.io.Console;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wql.cli.terminal.Environment;
import picocli.CommandLine.Option;

/** Where a password comes from. It is never an argument, which other users could read. */
final class PasswordOption {
  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Read the password from this file's first line, instead of from WQL_PASSWORD.")
  @Nullable Path file;

  Optional<String> given(Environment environment) {
    if (file == null) {
      return environment.variable("WQL_PASSWORD");
    }
    String password = TextFile.read(file).lines().findFirst().orElse("");
    if (password.isEmpty()) {
      throw new UsageException("The first line of " + file + " holds no password.");
    }
    return Optional.of(password);
  }

  static Optional<String> prompt(Environment environment, String user) {
    Console console = environment.interactive() ? System.console() : null;
    return Optional.ofNullable(console)
        .map(terminal -> terminal.readPassword("Password for %s: ", user))
        .map(String::new);
  }
}

package org.wql.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Prints the completion script for bash and zsh: source <(wql completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    environment().out().print(AutoComplete.bash("wql", Main.commandLine(wql())));
    return ExitCode.DONE;
  }
}

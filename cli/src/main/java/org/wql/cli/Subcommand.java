package org.wql.cli;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.wql.cli.terminal.Environment;
import picocli.CommandLine.ParentCommand;

/** A command below {@code wql}. It returns its exit code. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand @Nullable WqlCommand parent;

  final WqlCommand wql() {
    return requireNonNull(parent);
  }

  final Environment environment() {
    return wql().environment();
  }
}

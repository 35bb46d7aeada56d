package org.wql.cli.shell;

import java.util.Optional;

/** Where the shell's statements come from. */
public interface Input extends AutoCloseable {
  /** The next statements or shell command; empty at the end of the input. */
  Optional<String> next();

  @Override
  void close();
}

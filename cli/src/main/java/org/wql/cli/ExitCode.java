package org.wql.cli;

import org.wql.cli.database.NoDatabaseException;

/** What the process tells its caller. */
final class ExitCode {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int WRONG_USAGE = 2;
  static final int NO_DATABASE = 3;

  private ExitCode() {}

  static int of(boolean succeeded) {
    return succeeded ? DONE : FAILED;
  }

  static int of(Throwable thrown) {
    if (thrown instanceof UsageException) {
      return WRONG_USAGE;
    }
    return thrown instanceof NoDatabaseException ? NO_DATABASE : FAILED;
  }
}

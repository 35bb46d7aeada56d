package org.wql.cli.database;

import java.util.Objects;

/** The database could not be opened or reached. */
public final class NoDatabaseException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NoDatabaseException(String message) {
    super(message);
  }

  /** The message is followed by that of the deepest cause. */
  public NoDatabaseException(String message, Throwable cause) {
    super(message + ": " + deepest(cause), cause);
  }

  private static String deepest(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return cause == null
        ? Objects.toString(thrown.getMessage(), thrown.toString())
        : deepest(cause);
  }
}

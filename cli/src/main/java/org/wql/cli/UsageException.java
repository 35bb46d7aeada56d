package org.wql.cli;

/** The command was called wrongly, and has done nothing. */
final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UsageException(String message) {
    super(message);
  }
}

package org.wql.cli.output;

import org.wql.cli.database.FailureException;
import org.wql.procedures.display.Answer;

/** Writes the outcomes of statements, one after the other. */
public interface Printer {
  void print(Answer answer);

  /** For a format that shows each statement with its answer. */
  default void print(String statement, Answer answer) {
    print(answer);
  }

  /**
   * Writes the first rows of a long answer, and returns true, if the format needs no later ones for
   * that.
   */
  default boolean printEarly(Answer rows) {
    return false;
  }

  void print(FailureException failure);

  /** Writes what was held back until the last statement. */
  default void finish() {}
}

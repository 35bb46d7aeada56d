package org.wql.cli.output;

import org.wql.cli.database.FailureException;
import org.wql.procedures.display.Answer;

/** Writes the outcomes of statements, one after the other. */
public interface Printer {
  void print(Answer answer);

  void print(FailureException failure);
}

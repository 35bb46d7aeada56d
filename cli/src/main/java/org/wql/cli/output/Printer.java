package org.wql.cli.output;

import org.wql.cli.client.Answer;
import org.wql.cli.database.FailureException;

/** Writes the outcomes of statements, one after the other. */
public interface Printer {
  void print(Answer answer);

  void print(FailureException failure);
}

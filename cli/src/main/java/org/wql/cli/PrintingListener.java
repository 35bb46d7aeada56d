package org.wql.cli;

import org.wql.cli.client.ScriptRunner;
import org.wql.cli.database.FailureException;
import org.wql.cli.output.Printer;
import org.wql.procedures.display.Answer;
import org.wql.translator.Part;

/** Prints the outcome of each statement. */
record PrintingListener(WqlCommand wql, Printer printer) implements ScriptRunner.Listener {
  @Override
  public void answered(Part statement, Answer answer) {
    printer.print(statement.text(), answer);
  }

  @Override
  public boolean takesEarly(Answer rows) {
    return printer.printEarly(rows);
  }

  @Override
  public void failed(String statement, FailureException failure) {
    printer.print(failure);
    wql.trace(failure);
  }
}

package org.wql.cli;

import org.wql.cli.client.Answer;
import org.wql.cli.client.Conversation;
import org.wql.cli.database.FailureException;
import org.wql.cli.output.Printer;
import org.wql.translator.Part;

/** Prints the outcome of each statement. */
record Printing(WqlCommand wql, Printer printer) implements Conversation.Listener {
  @Override
  public void answered(Part statement, Answer answer) {
    printer.print(answer);
  }

  @Override
  public void failed(String statement, FailureException failure) {
    printer.print(failure);
    wql.trace(failure);
  }
}

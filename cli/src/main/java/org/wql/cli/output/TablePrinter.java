package org.wql.cli.output;

import java.util.List;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.Environment;
import org.wql.cli.terminal.Printable;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.TextTable;

/** Aligned columns for people, with the notes below them. */
final class TablePrinter implements Printer {
  private static final TextTable TABLE = new TextTable(Printable::line, Printable::width);

  private final Environment environment;
  private boolean first = true;

  TablePrinter(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void print(Answer answer) {
    List<String> lines = TABLE.lines(answer);
    if (!first && !lines.isEmpty()) {
      environment.out().println();
    }
    first &= lines.isEmpty();
    lines.forEach(environment.out()::println);
    environment.out().flush();
  }

  @Override
  public void print(FailureException failure) {
    environment.tell(failure.text());
  }
}

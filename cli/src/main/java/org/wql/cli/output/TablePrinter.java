package org.wql.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.Environment;
import org.wql.cli.terminal.Printable;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Notes;
import org.wql.procedures.display.Quantities;

/** Aligned columns for people, with the notes below them. */
final class TablePrinter implements Printer {
  private static final String GAP = "  ";
  private static final int LONGEST_RULE = 100;

  private final Environment environment;
  private boolean first = true;

  TablePrinter(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void print(Answer answer) {
    List<String> lines = new ArrayList<>();
    if (!answer.columns().isEmpty()) {
      lines.addAll(table(answer));
    }
    Notes.of(answer).stream().map(Printable::line).forEach(lines::add);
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

  private static List<String> table(Answer answer) {
    List<List<String>> columns =
        answer.columns().stream().map(name -> column(answer, name)).toList();
    List<String> lines = new ArrayList<>();
    for (int line = 0; line < columns.get(0).size(); line++) {
      StringJoiner cells = new StringJoiner(GAP);
      for (List<String> column : columns) {
        cells.add(column.get(line));
      }
      lines.add(cells.toString().stripTrailing());
    }
    if (answer.rows().isEmpty()) {
      lines.add("(no rows)");
    }
    return lines;
  }

  /** The heading, a rule and the cells, all of one width. Numbers stand on the right. */
  private static List<String> column(Answer answer, String name) {
    List<String> cells = new ArrayList<>(List.of(Printable.line(name)));
    for (Map<String, Object> row : answer.rows()) {
      cells.add(Printable.line(Quantities.shown(row.get(name), answer.unit(name, row))));
    }
    int width = Math.min(LONGEST_RULE, cells.stream().mapToInt(Printable::width).max().orElse(0));
    cells.add(1, "-".repeat(width));
    boolean right = answer.isNumeric(name);
    cells.replaceAll(cell -> padded(cell, width, right));
    return cells;
  }

  private static String padded(String cell, int width, boolean right) {
    String space = " ".repeat(Math.max(0, width - Printable.width(cell)));
    return right ? space + cell : cell + space;
  }
}

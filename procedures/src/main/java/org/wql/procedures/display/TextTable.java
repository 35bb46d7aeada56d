package org.wql.procedures.display;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/**
 * Writes an answer as aligned columns for people, with the notes below them.
 *
 * @param printable puts any text on one line
 * @param width the number of columns that a printable text takes
 */
public record TextTable(UnaryOperator<String> printable, ToIntFunction<String> width) {
  /** For text that no terminal shows. */
  public static final TextTable PLAIN =
      new TextTable(
          text -> text.replaceAll("\\R|\\t", " "), text -> text.codePointCount(0, text.length()));

  private static final String GAP = "  ";
  private static final int LONGEST_RULE = 100;

  public List<String> lines(Answer answer) {
    List<String> lines = answer.columns().isEmpty() ? new ArrayList<>() : table(answer);
    Notes.of(answer).stream().map(printable).forEach(lines::add);
    return lines;
  }

  private List<String> table(Answer answer) {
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
  private List<String> column(Answer answer, String name) {
    List<String> cells = new ArrayList<>(List.of(printable.apply(name)));
    for (Map<String, Object> row : answer.rows()) {
      cells.add(printable.apply(answer.shown(row, name)));
    }
    int widest = Math.min(LONGEST_RULE, cells.stream().mapToInt(width).max().orElse(0));
    cells.add(1, "-".repeat(widest));
    boolean right = answer.isNumeric(name);
    cells.replaceAll(cell -> padded(cell, widest, right));
    return cells;
  }

  private String padded(String cell, int widest, boolean right) {
    String space = " ".repeat(Math.max(0, widest - width.applyAsInt(cell)));
    return right ? space + cell : cell + space;
  }
}

package org.wql.cli.figure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Notes;
import org.wql.procedures.display.Quantities;

/**
 * The first rows of an answer as people read them, and what they should know about its numbers.
 *
 * @param numeric for each column, whether it holds numbers
 * @param margins for each column that is not exact, how far off it may be
 */
public record WordedTable(
    List<String> columns,
    List<Boolean> numeric,
    List<List<String>> cells,
    Map<String, String> margins,
    List<String> notes,
    List<String> warnings) {
  public static final int MOST_ROWS = 500;

  public static WordedTable of(Answer answer) {
    List<String> notes = new ArrayList<>(Notes.of(answer));
    notes.removeIf(note -> note.startsWith("Warning: "));
    int count = answer.rows().size();
    if (count > MOST_ROWS) {
      notes.add(0, "These are the first " + MOST_ROWS + " of " + count + " rows.");
    } else if (count == 0 && !answer.columns().isEmpty()) {
      notes.add(0, "(no rows)");
    }
    Map<String, String> margins = new HashMap<>();
    answer
        .columns()
        .forEach(column -> margin(answer, column).ifPresent(text -> margins.put(column, text)));
    return new WordedTable(
        answer.columns(),
        answer.columns().stream().map(answer::isNumeric).toList(),
        answer.rows().stream()
            .limit(MOST_ROWS)
            .map(row -> answer.columns().stream().map(column -> answer.shown(row, column)).toList())
            .toList(),
        margins,
        notes,
        answer.shownWarnings());
  }

  /**
   * The column's error bound, or the longer side of its confidence interval, such as {@code ± 2
   * min}.
   */
  static Optional<String> margin(Answer answer, String column) {
    double margin =
        answer.byColumn("bounds").get(column) instanceof Number bound ? bound.doubleValue() : 0;
    if (answer.byColumn("intervals").get(column) instanceof List<?> ends
        && answer.rows().size() == 1
        && answer.rows().get(0).get(column) instanceof Number value) {
      for (Object end : ends) {
        margin =
            Math.max(
                margin,
                end instanceof Number limit
                    ? Math.abs(limit.doubleValue() - value.doubleValue())
                    : 0);
      }
    }
    return margin > 0
        ? Optional.of("± " + Quantities.shown(margin, answer.unit(column)))
        : Optional.empty();
  }
}

package org.wql.cli.figure;

import java.util.ArrayList;
import java.util.List;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Notes;

/**
 * The first rows of an answer as people read them, and what they should know about its numbers.
 *
 * @param numeric for each column, whether it holds numbers
 */
public record WordedTable(
    List<String> columns,
    List<Boolean> numeric,
    List<List<String>> cells,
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
    return new WordedTable(
        answer.columns(),
        answer.columns().stream().map(answer::isNumeric).toList(),
        answer.rows().stream()
            .limit(MOST_ROWS)
            .map(row -> answer.columns().stream().map(column -> answer.shown(row, column)).toList())
            .toList(),
        notes,
        answer.shownWarnings());
  }
}

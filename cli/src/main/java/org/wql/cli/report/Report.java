package org.wql.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.cli.client.Client;
import org.wql.cli.client.ScriptRunner;
import org.wql.cli.database.FailureException;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Notes;
import org.wql.procedures.display.Quantities;
import org.wql.translator.Part;

/** Gathers a section for each statement, while the database is as that statement left it. */
public final class Report implements ScriptRunner.Listener {
  private static final int MOST_ROWS = 500;

  private final ScriptRunner.Listener next;
  private final Figures figures;
  private final List<Markup> sections = new ArrayList<>();

  /** The given listener hears of each statement first. */
  public Report(ScriptRunner conversation, Client client, ScriptRunner.Listener next) {
    this.next = next;
    figures = new Figures(conversation, client);
  }

  @Override
  public void answered(Part statement, Answer answer) {
    next.answered(statement, answer);
    Stream<Markup> notes =
        Notes.of(answer).stream()
            .map(note -> paragraph(note.startsWith("Warning") ? "warning" : "note", note));
    add(statement.text(), table(answer), Markup.join(notes), figures.of(statement, answer));
  }

  @Override
  public void failed(String statement, FailureException failure) {
    next.failed(statement, failure);
    add(statement, Markup.element("pre", Map.of("class", "error"), Markup.text(failure.text())));
  }

  private void add(String statement, Markup... outcome) {
    String shown = statement.strip().replace("\r\n", "\n").replace("\t", "  ");
    sections.add(
        Markup.element(
            "section", Markup.element("pre", shown), Markup.join(Arrays.stream(outcome))));
  }

  private static Markup table(Answer answer) {
    if (answer.columns().isEmpty()) {
      return Markup.EMPTY;
    }
    Stream<Markup> headings =
        answer.columns().stream().map(column -> cell("th", answer, column, column));
    Stream<Markup> rows = answer.rows().stream().limit(MOST_ROWS).map(row -> row(answer, row));
    Markup table =
        Markup.element(
            "table",
            Markup.element("thead", Markup.element("tr", Markup.join(headings))),
            Markup.element("tbody", Markup.join(rows)));
    int count = answer.rows().size();
    Markup remark =
        count > MOST_ROWS
            ? paragraph("note", "These are the first " + MOST_ROWS + " of " + count + " rows.")
            : count == 0 ? paragraph("note", "(no rows)") : Markup.EMPTY;
    return Markup.join(Stream.of(Markup.element("div", Map.of("class", "rows"), table), remark));
  }

  private static Markup row(Answer answer, Map<String, Object> row) {
    Stream<Markup> cells =
        answer.columns().stream()
            .map(
                column ->
                    cell(
                        "td",
                        answer,
                        column,
                        Quantities.shown(row.get(column), answer.unit(column, row))));
    return Markup.element("tr", Markup.join(cells));
  }

  private static Markup cell(String tag, Answer answer, String column, String text) {
    return Markup.element(
        tag, Map.of("class", answer.isNumeric(column) ? "number" : "text"), Markup.text(text));
  }

  private static Markup paragraph(String kind, String text) {
    return Markup.element("p", Map.of("class", kind), Markup.text(text));
  }

  public boolean isEmpty() {
    return sections.isEmpty();
  }

  public String html() {
    return Page.around(Markup.join(sections.stream()));
  }
}

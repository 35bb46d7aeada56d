package org.wql.cli.output;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.Printable;
import org.wql.procedures.display.Answer;

/** One line of JSON for each statement, failed ones too. */
final class JsonPrinter implements Printer {
  private final PrintWriter out;

  JsonPrinter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void print(Answer answer) {
    Map<String, Object> line = new LinkedHashMap<>();
    line.put("columns", answer.columns());
    line.put("rows", answer.rows().stream().map(row -> inColumnOrder(answer, row)).toList());
    line.put("info", new TreeMap<>(answer.info()));
    write(line);
  }

  @Override
  public void print(FailureException failure) {
    write(
        Map.of("error", new TreeMap<>(Map.of("code", failure.code(), "message", failure.text()))));
  }

  private static Map<String, Object> inColumnOrder(Answer answer, Map<String, Object> row) {
    Map<String, Object> ordered = new LinkedHashMap<>();
    answer.columns().forEach(column -> ordered.put(column, row.get(column)));
    return ordered;
  }

  /** A control character can only be inside a JSON string, where its escape means the same. */
  private void write(Map<String, Object> line) {
    out.println(Printable.line(Json.write(line)));
    out.flush();
  }
}

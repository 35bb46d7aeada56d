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
  private boolean inRows;

  JsonPrinter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void print(Answer answer) {
    printEarly(answer);
    end("info", answer.asAsked().info());
  }

  @Override
  public boolean printEarly(Answer forPeople) {
    Answer answer = forPeople.asAsked();
    String separator = inRows ? "," : "";
    if (!inRows) {
      out.print("{\"columns\":" + json(answer.columns()) + ",\"rows\":[");
      inRows = true;
    }
    for (Map<String, Object> row : answer.rows()) {
      out.print(separator + json(inColumnOrder(answer, row)));
      separator = ",";
    }
    return true;
  }

  /** A long answer that fails half way has its error in place of the info. */
  @Override
  public void print(FailureException failure) {
    end("error", Map.of("code", failure.code(), "message", failure.text()));
  }

  private void end(String key, Map<String, Object> value) {
    out.println((inRows ? "]," : "{") + json(key) + ":" + json(new TreeMap<>(value)) + "}");
    out.flush();
    inRows = false;
  }

  private static Map<String, Object> inColumnOrder(Answer answer, Map<String, Object> row) {
    Map<String, Object> ordered = new LinkedHashMap<>();
    answer.columns().forEach(column -> ordered.put(column, row.get(column)));
    return ordered;
  }

  /** A control character can only be inside a JSON string, where its escape means the same. */
  private static String json(Object value) {
    return Printable.line(Json.write(value));
  }
}

package org.wql.tests.logs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.result.Result;
import org.wql.importer.ImportReport;
import org.wql.tests.language.Session;

/** Imports logs and asks about them, in memory. */
record Clinic(Session session) {
  Clinic() {
    this(new Session());
  }

  /** The rows and the final info of a script's last statement. */
  record Answer(List<Map<String, Object>> rows, Map<String, Object> info) {
    double number(String column) {
      assertThat(rows).hasSize(1);
      return ((Number) rows.get(0).get(column)).doubleValue();
    }

    /** One column's numbers by another's text. */
    Map<String, Double> by(String key, String column) {
      Map<String, Double> numbers = new LinkedHashMap<>();
      rows.forEach(
          row ->
              numbers.put(String.valueOf(row.get(key)), ((Number) row.get(column)).doubleValue()));
      return numbers;
    }

    String warnings() {
      return String.valueOf(info.get("warnings"));
    }
  }

  Answer ask(String script) {
    List<Map<String, Object>> rows = new ArrayList<>();
    Result result = session.run(script);
    while (result.rows().hasNext()) {
      List<Object> values = result.rows().next().values();
      Map<String, Object> row = new LinkedHashMap<>();
      for (int i = 0; i < values.size(); i++) {
        row.put(result.columns().get(i).name(), values.get(i));
      }
      row.remove("");
      rows.add(row);
    }
    return new Answer(rows, result.info().get());
  }

  /** The expected time of workflow w in minutes, under these clauses. */
  double minutes(String clauses) {
    return ask("ESTIMATE time OF w " + clauses).number("time") / 60;
  }

  /**
   * Imports cases into workflow w. A case is written as {@code name age: A 0-5 B 7-9}, with each
   * step's start and end in minutes. A step costs as much as it lasts.
   */
  ImportReport log(Map<String, Object> options, String... cases) {
    StringBuilder csv = new StringBuilder("case,activity,start,end,cost:total,age\n");
    for (String each : cases) {
      String[] words = each.replace(":", "").split("[ -]", -1);
      for (int i = 2; i < words.length; i += 3) {
        long length = Long.parseLong(words[i + 2]) - Long.parseLong(words[i + 1]);
        csv.append(
                String.join(
                    ",",
                    words[0],
                    words[i],
                    words[i + 1],
                    words[i + 2],
                    Long.toString(length),
                    words[1]))
            .append('\n');
      }
    }
    Map<String, Object> config = new HashMap<>(Map.of("workflow", "w", "dateFormat", "minutes"));
    config.putAll(options);
    return session.load("w.csv", csv.toString().getBytes(StandardCharsets.UTF_8), config).get(0);
  }

  ImportReport log(String... cases) {
    return log(Map.of(), cases);
  }

  /** Creates workflow w with the initial state "in", the final state "out", and these elements. */
  void draw(String elements, String... statements) {
    ask(
        "CREATE WORKFLOW <urn:test:w> NAMED w; ADD Initial \"in\", Final \"out\", "
            + elements
            + " TO w;"
            + String.join(";", statements));
  }

  /** Workflow w: A, then B and C beside D, then E, and perhaps both regions again. */
  void drawRegions(double again) {
    draw(
        """
        Simple "A", "B", "C", "D", "E", Composite "Both", Region "r1", "r2", Initial "i1", "i2", Final "f1", "f2",
        edge("in", A), edge(A, Both), edge(i1, B), edge(B, C), edge(C, f1), edge(i2, D), edge(D, f2),
        edge(Both, E), edge(E, out), edge(E, Both, %s)"""
            .formatted(again),
        "SET Both AS PARENT FOR r1, r2",
        "SET r1 AS PARENT FOR i1, B, C, f1",
        "SET r2 AS PARENT FOR i2, D, f2",
        "SET time(A) = 1 min, time(B) = 10 min, time(C) = 20 min, time(D) = 25 min, time(E) = 2 min",
        "SET cost(A) = 1, cost(B) = 10, cost(C) = 100, cost(D) = 1000, cost(E) = 10000");
  }
}

package org.wql.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/** Questions whose many answers come from one solution, beside the question with one. */
final class SharedSolutions {
  private static final int STATES = 1000;
  private static final int CHECKED_ROWS = 20;
  private static final int CHECKED_CASES = 3;
  private static final String SPREAD =
      "median(time) AS p50, percentile(time, 90) AS p90 OF sepsis RESUME ";

  private SharedSolutions() {}

  static void compareSensitivity(Consumer<Comparison> report) throws Exception {
    Sketch model = ExpectedVisits.chain(STATES);
    try (Embedded database = new Embedded()) {
      database.store(model);
      String estimate = "ESTIMATE time OF " + model.name();
      Interleaved<List<Map<String, Object>>, ?> both =
          Interleaved.of(
              () -> database.wql("SENSITIVITY time OF " + model.name()),
              () -> database.wql(estimate));
      List<Map<String, Object>> rows = both.ours().answer();
      for (int i = 0; i < rows.size(); i += rows.size() / CHECKED_ROWS) {
        Map<String, Object> row = rows.get(i);
        String input = String.valueOf(row.get("input"));
        double value = Embedded.number(row, "value");
        double higher =
            value + 0.1 * (input.startsWith("time") ? value : Math.min(value, 1 - value));
        Comparison.requireSame(
            input,
            Embedded.number(row, "high"),
            Embedded.number(
                database.wql(estimate + " WHERE { " + input + " = " + higher + " }").get(0),
                "time"),
            1e-9);
      }
      String work =
          String.format(
              Locale.ROOT, "`SENSITIVITY` of a mean, 1,000 states with %,d inputs", rows.size());
      report.accept(both.comparison(work, "one estimate", 1 / 20.0, ""));
    }
  }

  static void compareOpenCases(Path sepsis, Consumer<Comparison> report) throws Exception {
    try (Embedded database = new Embedded()) {
      database.client().importFile(sepsis, Map.of("workflow", "sepsis", "endsWith", "Release A"));
      Interleaved<List<Map<String, Object>>, ?> both =
          Interleaved.of(
              () -> database.wql("ESTIMATE record, " + SPREAD + "ALL RECORDS"),
              () -> database.wql("ESTIMATE record, time OF sepsis RESUME ALL RECORDS"));
      List<Map<String, Object>> rows = both.ours().answer();
      for (int i = 0; i < CHECKED_CASES; i++) {
        Map<String, Object> row = rows.get(i * rows.size() / CHECKED_CASES);
        Map<String, Object> alone =
            database.wql("ESTIMATE " + SPREAD + "RECORD \"" + row.get("record") + '"').get(0);
        for (String column : List.of("p50", "p90")) {
          Comparison.requireSame(
              column, Embedded.number(row, column), Embedded.number(alone, column), 0.002);
        }
      }
      report.accept(
          both.comparison(
              "Median and 90th percentile to 0.1% of " + rows.size() + " open sepsis cases",
              "their means",
              1 / 10.0,
              ""));
    }
  }
}

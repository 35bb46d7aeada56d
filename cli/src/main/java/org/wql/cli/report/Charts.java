package org.wql.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.cli.output.Json;
import org.wql.cli.terminal.Printable;
import org.wql.engine.model.Measure;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Quantities;

/** The data of each chart, with its numbers already worded. {@code charts.js} draws them. */
final class Charts {
  private static final int MOST_BARS = 20;
  private static final int MOST_BAR_CHARTS = 6;
  private static final List<Integer> MARKED_RANKS = List.of(50, 90, 95);

  private Charts() {}

  /** The share of cases within each value, from the percentiles 1 to 99 of one further query. */
  static Markup distribution(FollowUp followUp, Measure measure) {
    Answer answer =
        followUp.ask(
            IntStream.range(1, 100)
                .mapToObj(
                    rank ->
                        "percentile(%s, %d) AS p%d".formatted(Figures.column(measure), rank, rank))
                .collect(Collectors.joining(", ")));
    if (answer.rows().size() != 1 || !answer.isNumeric("p50")) {
      return Markup.EMPTY;
    }
    String unit = answer.unit("p50");
    List<Object> percentiles =
        answer.columns().stream()
            .map(column -> point(answer.rows().get(0).get(column), unit))
            .toList();
    String doubts =
        answer.warnings().stream()
            .map(warning -> " " + warning.replaceAll("of p\\d+\\b", "of some percentiles"))
            .distinct()
            .collect(Collectors.joining());
    return Markup.figure(
        "Distribution of " + measure.name(),
        chart("distribution", unit, Map.of("percentiles", percentiles, "marked", MARKED_RANKS)),
        "The share of cases that need no more than this, from the 1st to the 99th percentile."
            + doubts);
  }

  static Markup tornado(Answer answer, double by) {
    String unit = answer.unit("low");
    List<Map<String, Object>> moving =
        answer.rows().stream()
            .filter(
                row ->
                    row.get("low") instanceof Number low
                        && row.get("high") instanceof Number high
                        && !low.equals(high))
            .toList();
    if (moving.isEmpty()) {
      return Markup.EMPTY;
    }
    List<Map<String, Object>> inputs =
        moving.stream()
            .limit(MOST_BARS)
            .map(
                row ->
                    Map.of(
                        "label", Printable.line(String.valueOf(row.get("input"))),
                        "low", point(row.get("low"), unit),
                        "high", point(row.get("high"), unit)))
            .toList();
    Map<String, Object> data =
        Map.of(
            "inputs",
            inputs,
            "base",
            point(answer.info().get("base"), unit),
            "by",
            Quantities.percentage(by));
    return Markup.figure(
        "What moves the result most",
        chart("tornado", unit, data),
        "The result with one input changed at a time, for those that move it."
            + leftOut(moving.size()));
  }

  /** For each column of numbers, a bar for each row, labelled with the row's other columns. */
  static Markup bars(Answer answer) {
    Stream<Markup> charts =
        answer.columns().stream()
            .filter(answer::isNumeric)
            .limit(MOST_BAR_CHARTS)
            .map(
                column ->
                    Markup.figure(
                        column, bars(answer, column), leftOut(answer.rows().size()).strip()));
    return Markup.join(charts);
  }

  private static Markup bars(Answer answer, String column) {
    List<Map<String, Object>> bars = new ArrayList<>();
    for (Map<String, Object> row : answer.rows().stream().limit(MOST_BARS).toList()) {
      String label =
          answer.columns().stream()
              .filter(
                  other -> row.get(other) instanceof String || row.get(other) instanceof Boolean)
              .map(other -> Printable.line(String.valueOf(row.get(other))))
              .collect(Collectors.joining(": "));
      bars.add(
          Map.of(
              "label",
              label.isEmpty() ? "row " + (bars.size() + 1) : label,
              "amount",
              point(row.get(column), answer.unit(column))));
    }
    return chart("bars", answer.unit(column), Map.of("bars", bars));
  }

  private static String leftOut(int rows) {
    return rows > MOST_BARS
        ? " Only the first " + MOST_BARS + " of " + rows + " rows are drawn."
        : "";
  }

  private static Object point(@Nullable Object value, String unit) {
    return value instanceof Number
        ? Map.of("value", value, "text", Quantities.shown(value, unit))
        : Map.of();
  }

  private static Markup chart(String kind, String unit, Map<String, ?> data) {
    return Markup.element(
        "div",
        Map.of(
            "class",
            "chart",
            "data-kind",
            kind,
            "data-unit",
            unit,
            "data-chart",
            Json.write(data)));
  }
}

package org.wql.procedures.display;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** What a reader should know about an answer's numbers: how they came about, and how far off. */
public final class Notes {
  private static final double CERTAIN = 1 - 1e-10;

  private final Answer answer;
  private final List<String> lines = new ArrayList<>();

  private Notes(Answer answer) {
    this.answer = answer;
  }

  /** One sentence each, the warnings last. */
  public static List<String> of(Answer answer) {
    Notes notes = new Notes(answer);
    notes.method();
    notes.bounds();
    notes.intervals();
    notes.achieved();
    notes.measured();
    answer.shownWarnings().forEach(warning -> notes.lines.add("Warning: " + warning));
    return notes.lines;
  }

  private void method() {
    Map<String, Object> info = answer.info();
    List<String> parts = new ArrayList<>();
    if (info.get("method") instanceof String method) {
      parts.add("method " + method);
    }
    for (String count : List.of("paths", "samples", "cases", "started")) {
      if (info.get(count) instanceof Number number && !answer.columns().contains(count)) {
        parts.add(count + " " + Quantities.shown(number, ""));
      }
    }
    for (String share : List.of("coverage", "reach")) {
      if (info.get(share) instanceof Number number && number.doubleValue() < CERTAIN) {
        parts.add(share + " " + Quantities.percentage(number.doubleValue()));
      }
    }
    if (!parts.isEmpty()) {
      lines.add("(" + String.join(", ", parts) + ")");
    }
  }

  private void bounds() {
    perColumn(
        "bounds",
        "Error at most: ",
        (column, bound) -> column + " ± " + Quantities.shown(bound, answer.unit(column)));
  }

  private void intervals() {
    perColumn(
        "intervals",
        (Quantities.shown(answer.info().get("confidence"), "probability") + " confidence: ")
            .stripLeading(),
        (column, interval) -> column + " " + range(interval, answer.unit(column)));
  }

  private static String range(Object interval, String unit) {
    if (interval instanceof List<?> ends
        && ends.size() == 2
        && ends.get(0) instanceof Number low
        && ends.get(1) instanceof Number high) {
      String from = Quantities.shown(low, unit);
      String to = Quantities.shown(high, unit);
      // Rounding can make the ends look the same, which would hide the width.
      return from.equals(to)
          ? from + " ± " + Quantities.shown((high.doubleValue() - low.doubleValue()) / 2, unit)
          : from + " to " + to;
    }
    return Quantities.shown(interval, unit);
  }

  private void achieved() {
    perColumn(
        "achieved",
        "Achieved: ",
        (condition, value) -> {
          String unit =
              String.valueOf(answer.byColumn("achievedUnits").get(condition)).replace("plain", "");
          Object interval = answer.byColumn("achievedIntervals").get(condition);
          return condition
              + " "
              + Quantities.shown(value, unit)
              + (interval == null ? "" : " (" + range(interval, unit) + ")");
        });
  }

  private void measured() {
    perColumn("measured", "Measured in the records: ", this::besideEstimate);
  }

  private String besideEstimate(String column, Object measured) {
    Object estimated = answer.rows().size() == 1 ? answer.rows().get(0).get(column) : null;
    String beside = estimated == null ? "" : " (estimated " + comparable(column, estimated) + ")";
    return column + " " + comparable(column, measured) + beside;
  }

  private String comparable(String column, Object value) {
    String unit = column.equals("reach") ? "probability" : answer.unit(column);
    return unit.equals("time") && value instanceof Number seconds
        ? Quantities.decimalDuration(seconds.doubleValue())
        : Quantities.shown(value, unit);
  }

  private void perColumn(String key, String heading, BiFunction<String, Object, String> phrase) {
    Map<String, Object> values = answer.byColumn(key);
    List<String> phrases =
        Stream.concat(answer.columns().stream(), values.keySet().stream().sorted())
            .distinct()
            .filter(column -> values.get(column) != null)
            .map(column -> phrase.apply(column, requireNonNull(values.get(column))))
            .toList();
    if (!phrases.isEmpty()) {
      lines.add(heading + String.join("; ", phrases));
    }
  }
}

package org.wql.cli.figure;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.analysis.ScenarioInput;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Quantities;

/**
 * The answer to SENSITIVITY: each input that was tried, and the result with it lower and higher.
 */
record Tornado(List<MovedInput> inputs, WordedNumber base, String by) {
  private static final int MOST_INPUTS = 20;

  record MovedInput(
      String label, String value, @Nullable WordedNumber low, @Nullable WordedNumber high) {}

  /**
   * The two values of a time, a cost or a probability. Of a resource or the arrivals, only today's.
   */
  private static String tried(Answer answer, Map<String, Object> row, double by) {
    String unit = answer.unit("value", row);
    if (!(row.get("value") instanceof Number value)
        || String.valueOf(row.get("input")).matches("(?s)(RESOURCE|ARRIVALS)\\b.*")) {
      return "today " + answer.shown(row, "value");
    }
    return DoubleStream.of(-by, by)
        .map(
            share ->
                unit.equals("probability")
                    ? ScenarioInput.movedProbability(value.doubleValue(), share)
                    : value.doubleValue() * Math.max(0, 1 + share))
        .mapToObj(moved -> Quantities.shown(moved, unit))
        .collect(Collectors.joining(" and "));
  }

  static List<Figure> of(Answer answer, double by) {
    String unit = answer.unit("low");
    WordedNumber base = WordedNumber.of(answer.info().get("base"), unit);
    List<MovedInput> moving =
        answer.rows().stream()
            .map(
                row ->
                    new MovedInput(
                        answer.shown(row, "input"),
                        tried(answer, row, by),
                        WordedNumber.of(row.get("low"), unit),
                        WordedNumber.of(row.get("high"), unit)))
            .filter(input -> !Objects.equals(input.low(), input.high()))
            .toList();
    if (base == null || moving.isEmpty()) {
      return List.of();
    }
    int still = answer.rows().size() - moving.size();
    return List.of(
        new Figure(
            Figure.Kind.TORNADO,
            "What moves the result most",
            "The result with one input changed at a time. Below each input are the values that were tried."
                + (moving.size() > MOST_INPUTS
                    ? " The first %d of %d are drawn.".formatted(MOST_INPUTS, moving.size())
                    : "")
                + (still == 0 ? "" : " Inputs that were tried and do not move it: " + still + "."),
            new Tornado(
                moving.stream().limit(MOST_INPUTS).toList(), base, Quantities.percentage(by))));
  }
}

package org.wql.cli.figure;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Quantities;

/**
 * The answer to SENSITIVITY: each input that was tried, and the result with it lower and higher.
 */
record Tornado(List<Input> inputs, WordedNumber base, String by) {
  private static final int MOST_INPUTS = 20;

  record Input(
      String label, String value, @Nullable WordedNumber low, @Nullable WordedNumber high) {}

  static List<Figure> of(Answer answer, double by) {
    String unit = answer.unit("low");
    WordedNumber base = WordedNumber.of(answer.info().get("base"), unit);
    List<Input> moving =
        answer.rows().stream()
            .map(
                row ->
                    new Input(
                        answer.shown(row, "input"),
                        answer.shown(row, "value"),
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
            "The result with one input changed at a time. Below each input is its value today."
                + (moving.size() > MOST_INPUTS
                    ? " The first %d of %d are drawn.".formatted(MOST_INPUTS, moving.size())
                    : "")
                + (still == 0 ? "" : " Inputs that were tried and do not move it: " + still + "."),
            new Tornado(
                moving.stream().limit(MOST_INPUTS).toList(), base, Quantities.percentage(by))));
  }
}

package org.wql.cli.figure;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.procedures.display.Answer;

/**
 * For each column of amounts, its value in each hour of the week: a strip for each resource and
 * scenario.
 */
final class WeekChart {

  private static final int HOURS = 168;

  record Strip(String label, List<@Nullable WordedNumber> hours) {}

  record Strips(String unit, Collection<Strip> strips) {}

  private WeekChart() {}

  static List<Figure> of(Answer answer, Selection selection) {
    String hours =
        selection.shown().stream()
            .filter(column -> column.expression().equals(Expression.LoadField.HOUR_OF_WEEK))
            .map(Selection.Column::name)
            .findFirst()
            .orElse("");
    return answer.columns().stream()
        .filter(column -> !hours.isEmpty() && answer.isNumeric(column) && !column.equals(hours))
        .map(
            column ->
                new Figure(
                    Figure.Kind.WEEK,
                    column + " through the week",
                    "Each hour from Monday to Sunday. A gap is an hour with nobody on shift, or with no case.",
                    strips(answer, hours, column)))
        .toList();
  }

  private static Strips strips(Answer answer, String hours, String column) {
    List<String> keys =
        answer.columns().stream()
            .filter(key -> answer.rows().get(0).get(key) instanceof String)
            .toList();
    Map<String, Strip> strips = new LinkedHashMap<>();
    for (Map<String, Object> row : answer.rows()) {
      String label =
          keys.stream().map(key -> answer.shown(row, key)).collect(Collectors.joining(" · "));
      if (row.get(hours) instanceof Number hour) {
        strips
            .computeIfAbsent(
                label,
                unused -> new Strip(label, new ArrayList<>(Collections.nCopies(HOURS, null))))
            .hours()
            .set(hour.intValue(), WordedNumber.of(row.get(column), answer.unit(column)));
      }
    }
    return new Strips(answer.unit(column), strips.values());
  }
}

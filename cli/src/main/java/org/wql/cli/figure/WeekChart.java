package org.wql.cli.figure;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.procedures.display.Answer;

/**
 * For each column of amounts, its value in each hour of the week: a strip for each resource and
 * scenario.
 */
final class WeekChart {
  static final String HOUR = "hourOfWeek";
  private static final int HOURS = 168;

  record Strip(String label, List<@Nullable WordedNumber> hours) {}

  record Strips(String unit, Collection<Strip> strips) {}

  private WeekChart() {}

  static List<Figure> of(Answer answer) {
    return answer.columns().stream()
        .filter(column -> answer.isNumeric(column) && !column.equals(HOUR))
        .map(
            column ->
                new Figure(
                    Figure.Kind.WEEK,
                    column + " through the week",
                    "Each hour from Monday to Sunday. A gap is an hour with nobody on shift, or with no case.",
                    strips(answer, column)))
        .toList();
  }

  private static Strips strips(Answer answer, String column) {
    List<String> keys =
        Stream.of("resource", "stream", "scenario").filter(answer.columns()::contains).toList();
    Map<String, Strip> strips = new TreeMap<>();
    for (Map<String, Object> row : answer.rows()) {
      String label =
          keys.stream().map(key -> answer.shown(row, key)).collect(Collectors.joining(" · "));
      if (row.get(HOUR) instanceof Number hour) {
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

package org.wql.cli.figure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.plan.Expression;
import org.wql.engine.plan.Selection;
import org.wql.procedures.display.Answer;

/**
 * For each column of amounts, a bar for each row. Rows that differ only in their scenario are
 * paired.
 */
final class BarCharts {
  private static final int MOST_GROUPS = 24;
  private static final int MOST_CHARTS = 6;
  private static final String SCENARIO = "scenario";

  /** The series is the scenario, where the group has a name of its own. */
  record Bar(String series, @Nullable WordedNumber amount) {}

  record Group(String label, List<Bar> bars) {}

  private BarCharts() {}

  static List<Figure> of(Answer answer, Selection selection, List<Expression> groupedBy) {
    Map<String, Expression> expressions = new HashMap<>();
    selection.columns().forEach(column -> expressions.put(column.name(), column.expression()));
    String scenario =
        answer.columns().stream()
            .filter(column -> Expression.Field.SCENARIO.equals(expressions.get(column)))
            .findFirst()
            .orElse(SCENARIO);
    List<String> keys =
        answer.columns().stream()
            .filter(
                column ->
                    !column.equals(scenario)
                        && isKey(answer, column, expressions.get(column), groupedBy))
            .toList();
    Map<String, List<Map<String, Object>>> groups = new LinkedHashMap<>();
    List<String> labels = labels(answer, keys, scenario);
    for (int i = 0; i < labels.size(); i++) {
      groups.computeIfAbsent(labels.get(i), label -> new ArrayList<>()).add(answer.rows().get(i));
    }
    String caption =
        groups.size() > MOST_GROUPS
            ? "The first %d of %d are drawn.".formatted(MOST_GROUPS, groups.size())
            : "";
    return answer.columns().stream()
        .filter(column -> answer.isNumeric(column) && !keys.contains(column))
        .filter(column -> !(expressions.get(column) instanceof Expression.Delta))
        .limit(MOST_CHARTS)
        .map(
            column ->
                new Figure(
                    Figure.Kind.BARS,
                    column,
                    caption,
                    groups.entrySet().stream()
                        .limit(MOST_GROUPS)
                        .map(
                            group -> group(answer, group, column, keys.isEmpty() ? null : scenario))
                        .toList()))
        .toList();
  }

  private static Group group(
      Answer answer,
      Map.Entry<String, List<Map<String, Object>>> rows,
      String column,
      @Nullable String series) {
    return new Group(
        rows.getKey(),
        rows.getValue().stream()
            .map(
                row ->
                    new Bar(
                        series == null ? "" : answer.shown(row, series),
                        WordedNumber.of(row.get(column), answer.unit(column))))
            .toList());
  }

  /** Whether a column says what a row is about. A number does where the rows are grouped by it. */
  private static boolean isKey(
      Answer answer, String column, @Nullable Expression expression, List<Expression> groupedBy) {
    return answer.isNumeric(column)
        ? expression != null && groupedBy.contains(expression)
        : !Expression.Field.COSTS.equals(expression)
            && answer.rows().stream().anyMatch(row -> row.get(column) != null);
  }

  private static List<String> labels(Answer answer, List<String> keys, String scenario) {
    List<String> named = keys.isEmpty() ? List.of(scenario) : keys;
    List<String> labels = new ArrayList<>();
    for (Map<String, Object> row : answer.rows()) {
      String label =
          named.stream().map(key -> answer.shown(row, key)).collect(Collectors.joining(" · "));
      labels.add(
          !label.isEmpty() ? label : keys.isEmpty() ? "row " + (labels.size() + 1) : "(none)");
    }
    return differingParts(labels);
  }

  /** Shortens paths to the steps between the beginning and the end that they all share. */
  private static List<String> differingParts(List<String> labels) {
    if (labels.stream().distinct().count() < 2
        || !labels.stream().allMatch(label -> label.startsWith("•"))) {
      return labels;
    }
    String separator = labels.get(0).contains(" → ") ? " → " : " ";
    List<List<String>> paths =
        labels.stream().map(label -> List.of(label.split(separator, -1))).toList();
    int shortest = paths.stream().mapToInt(List::size).min().orElse(0);
    int head = 0;
    while (head < shortest && allAgree(paths, head)) {
      head++;
    }
    int tail = 0;
    while (head + tail < shortest && allAgree(paths, -1 - tail)) {
      tail++;
    }
    // One shared step stays on each side, to show where the paths part and meet.
    int from = Math.max(0, head - 1);
    int dropped = Math.max(0, tail - 1);
    return paths.stream()
        .map(
            path ->
                (from > 0 ? "… " : "")
                    + String.join(separator, path.subList(from, path.size() - dropped))
                    + (dropped > 0 ? " …" : ""))
        .toList();
  }

  /** A negative position counts from the end. */
  private static boolean allAgree(List<List<String>> paths, int position) {
    return paths.stream()
            .map(path -> path.get(Math.floorMod(position, path.size())))
            .distinct()
            .count()
        == 1;
  }
}

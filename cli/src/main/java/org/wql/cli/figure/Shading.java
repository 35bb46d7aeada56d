package org.wql.cli.figure;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Quantities;

/**
 * What each state and transition adds to the time or cost of an average case, in one scenario.
 *
 * @param parts by URI; an element that no case visits has none
 */
record Shading(String scenario, Map<String, Contribution> parts) {
  /**
   * @param amount per case, as are the visits
   * @param share of the sum over all elements; 0 for a composite that only adds up its inside, and
   *     for the inside of one with a value of its own
   */
  record Contribution(
      WordedNumber amount, String perVisit, WordedNumber visits, WordedNumber share) {}

  /**
   * One for each scenario, from rows with the columns {@code id}, {@code amount} and {@code
   * visits}.
   */
  static List<Shading> of(List<Answer> answers, StoredMap map) {
    Set<String> uncounted = uncounted(map);
    String unit = answers.get(0).unit("amount");
    return answers.stream()
        .flatMap(answer -> answer.rows().stream())
        .collect(
            Collectors.groupingBy(
                row -> Objects.toString(row.get("scenario"), ""),
                LinkedHashMap::new,
                Collectors.toList()))
        .entrySet()
        .stream()
        .map(
            scenario -> new Shading(scenario.getKey(), parts(scenario.getValue(), uncounted, unit)))
        .toList();
  }

  private static Map<String, Contribution> parts(
      List<Map<String, Object>> rows, Set<String> uncounted, String unit) {
    ToDoubleFunction<Map<String, Object>> counted =
        row ->
            uncounted.contains(String.valueOf(row.get("id"))) ? 0 : Math.abs(number(row, "amount"));
    double sum = rows.stream().mapToDouble(counted).sum();
    Map<String, Contribution> parts = new HashMap<>();
    for (Map<String, Object> row : rows) {
      double amount = number(row, "amount");
      double visits = number(row, "visits");
      double share = sum == 0 ? 0 : counted.applyAsDouble(row) / sum;
      if (visits > 0) {
        parts.put(
            String.valueOf(row.get("id")),
            new Contribution(
                new WordedNumber(amount, Quantities.shown(amount, unit)),
                Quantities.shown(amount / visits, unit),
                new WordedNumber(visits, Quantities.number(visits)),
                new WordedNumber(share, Quantities.percentage(share))));
      }
    }
    return parts;
  }

  private static Set<String> uncounted(StoredMap map) {
    Map<String, StoredMap.Box> boxes = new HashMap<>();
    map.boxes().forEach(box -> boxes.put(box.uri(), box));
    Set<String> uncounted = new HashSet<>();
    Set<String> replaced = new HashSet<>();
    for (StoredMap.Box box : map.boxes()) {
      for (StoredMap.Box outer = boxes.get(box.parent());
          outer != null;
          outer = boxes.get(outer.parent())) {
        (outer.valued() ? replaced : uncounted).add(outer.valued() ? box.uri() : outer.uri());
      }
    }
    uncounted.addAll(replaced);
    map.arrows().stream()
        .filter(arrow -> replaced.contains(arrow.source()) && replaced.contains(arrow.target()))
        .forEach(arrow -> uncounted.add(arrow.uri()));
    return uncounted;
  }

  private static double number(Map<String, Object> row, String column) {
    return row.get(column) instanceof Number number ? number.doubleValue() : 0;
  }

  double visits(String uri) {
    Contribution part = parts.get(uri);
    return part == null ? 0 : part.visits().value();
  }

  double share(String uri) {
    Contribution part = parts.get(uri);
    return part == null ? 0 : part.share().value();
  }
}

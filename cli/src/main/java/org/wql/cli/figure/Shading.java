package org.wql.cli.figure;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Quantities;

/**
 * What each state and transition adds to the time or cost of an average case, in one scenario.
 *
 * @param parts by URI; an element that no case visits has none
 * @param taken by a transition's URI, the share of its state's visits that take it
 */
record Shading(String scenario, Map<String, Contribution> parts, Map<String, Double> taken) {
  /**
   * @param amount per case, as are the visits
   * @param share of the sum over all elements; 0 for a composite that only adds up its inside, and
   *     for the inside of one with a value of its own
   * @param queued the part of a time that is spent waiting for resources; null unless under load
   */
  record Contribution(
      WordedNumber amount,
      String perVisit,
      WordedNumber visits,
      WordedNumber share,
      @Nullable WordedNumber queued) {}

  /**
   * One for each scenario, from rows with the columns {@code id}, {@code amount} and {@code
   * visits}.
   *
   * @param sources the states in the runs that gave the transitions
   */
  static List<Shading> of(Answer states, Answer transitions, Answer sources, StoredMap map) {
    Set<String> uncounted = uncounted(map);
    return states.rows().stream()
        .map(Shading::scenarioOf)
        .distinct()
        .map(
            scenario ->
                new Shading(
                    scenario,
                    parts(rowsOf(scenario, states, transitions), uncounted, states.unit("amount")),
                    taken(rowsOf(scenario, sources, transitions), map)))
        .toList();
  }

  private static String scenarioOf(Map<String, Object> row) {
    return Objects.toString(row.get("scenario"), "");
  }

  private static List<Map<String, Object>> rowsOf(String scenario, Answer... answers) {
    return Arrays.stream(answers)
        .flatMap(answer -> answer.rows().stream())
        .filter(row -> scenarioOf(row).equals(scenario))
        .toList();
  }

  private static Map<String, Double> taken(List<Map<String, Object>> rows, StoredMap map) {
    Map<String, Double> visits = new HashMap<>();
    rows.forEach(row -> visits.put(String.valueOf(row.get("id")), number(row, "visits")));
    Map<String, Double> taken = new HashMap<>();
    for (StoredMap.Arrow arrow : map.arrows()) {
      double atSource = visits.getOrDefault(arrow.source(), 0.0);
      if (atSource > 0) {
        taken.put(arrow.uri(), visits.getOrDefault(arrow.uri(), 0.0) / atSource);
      }
    }
    return taken;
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
                new WordedNumber(share, Quantities.percentage(share)),
                WordedNumber.of(row.get("queued"), unit)));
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

package org.wql.importer.log;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the attributes and costs of a whole log from text into values. */
final class LogAttributes {
  private static final Pattern COST_NAME = Pattern.compile("(?i).*(costs?|kosten|price)");

  private final Findings findings;
  private final Map<String, ValueColumn> variables = new TreeMap<>();
  private final List<ValueColumn> costs;
  private final @Nullable Character statedMark;
  private final @Nullable Character usualMark;
  private final boolean pointLikely;
  private final PerformerColumns performers;
  private final IdentityHashMap<List<String>, Map<String, Object>> knownAttributes =
      new IdentityHashMap<>();
  private final Map<List<@Nullable String>, Map<String, Double>> knownCosts = new HashMap<>();

  /** A point is taken as decimal where nothing shows otherwise, unless commas are likely. */
  LogAttributes(
      EventLog log, @Nullable Character statedMark, boolean commaLikely, Findings findings) {
    this.findings = findings;
    this.statedMark = statedMark;
    costs = log.costNames().stream().map(ValueColumn::new).toList();
    for (LoggedCase logged : log.cases().values()) {
      logged.attributes.forEach(
          (name, value) ->
              variables.computeIfAbsent(name, ValueColumn::new).see(Cells.name(value.text())));
      seeCosts(logged.costs);
      if (!costs.isEmpty()) {
        logged.events.forEach(event -> seeCosts(event.costs));
      }
    }
    for (List<String> list : log.attributeLists()) {
      for (int i = 0; i < list.size(); i += 2) {
        variables.computeIfAbsent(list.get(i), ValueColumn::new).see(Cells.name(list.get(i + 1)));
      }
    }
    performers = new PerformerColumns(variables.keySet());
    Set<Character> marks =
        Stream.concat(costs.stream(), variables.values().stream().filter(ValueColumn::isNumeric))
            .flatMap(column -> column.marks().stream())
            .collect(Collectors.toSet());
    usualMark = marks.size() == 1 ? marks.iterator().next() : null;
    pointLikely = marks.isEmpty() && !commaLikely;
    checkCosts();
  }

  private void seeCosts(@Nullable String @Nullable [] written) {
    for (int i = 0; written != null && i < written.length; i++) {
      String text = written[i];
      if (text != null) {
        costs.get(i).see(text);
      }
    }
  }

  private void checkCosts() {
    for (ValueColumn cost : costs) {
      if (cost.currencies().size() > 1) {
        throw findings.error(
            "The cost %s mixes the currencies %s. Convert them to one."
                .formatted(Cells.shown(cost.name()), Cells.shown(cost.currencies())));
      }
    }
    List<String> likely =
        variables.values().stream()
            .filter(column -> column.isNumeric() && COST_NAME.matcher(column.name()).matches())
            .map(ValueColumn::name)
            .toList();
    if (costs.stream().allMatch(ValueColumn::isEmpty) && !likely.isEmpty()) {
      findings.warn(
          "Read as variables, not as costs: %s. The option costs names the columns that are costs."
              .formatted(Cells.shown(likely)));
    }
  }

  /** A Double, a Boolean or a String; null for a value that is missing. */
  @Nullable Object variable(String name, LoggedCase.Written written) {
    ValueColumn column = requireNonNull(variables.get(name));
    String text = Cells.name(written.text());
    if (text.isEmpty()) {
      return null;
    } else if (!column.isNumeric() && !column.isBoolean()) {
      return text;
    } else if (Cells.isPlaceholder(text)) {
      return null;
    }
    Object value =
        column.isBoolean() ? ValueColumn.flag(text) : number(column, text, written.line());
    if (value == null) {
      findings.warn(
          written.line(),
          "%s is not %s, as it mostly is. The value is kept as text."
              .formatted(Cells.shown(name), column.isBoolean() ? "true or false" : "a number"));
    }
    return value == null ? text : value;
  }

  /** An event's attributes as values. */
  Map<String, Object> of(Event event) {
    return knownAttributes.computeIfAbsent(
        event.attributes,
        list -> {
          Map<String, Object> values = new HashMap<>();
          for (int i = 0; i < list.size(); i += 2) {
            String name = list.get(i);
            String text = Cells.name(list.get(i + 1));
            ValueColumn column = requireNonNull(variables.get(name));
            Numeral numeral = column.isNumeric() ? column.numeral(text) : null;
            double number =
                numeral == null
                    ? Double.NaN
                    : numeral.with(Objects.requireNonNullElse(mark(column, numeral, text), '.'));
            Object value =
                column.isBoolean()
                    ? ValueColumn.flag(text)
                    : Double.isNaN(number) ? null : (Object) number;
            if (value != null || !(text.isEmpty() || Cells.isPlaceholder(text))) {
              values.put(name, value == null ? text : value);
              performers.note(name, text, values);
            }
          }
          return Map.copyOf(values);
        });
  }

  private @Nullable Double number(ValueColumn column, String text, long line) {
    Numeral numeral = column.numeral(text);
    if (numeral == null) {
      return null;
    }
    Character mark = mark(column, numeral, text);
    if (mark == null) {
      findings.warn(
          line,
          "%s may have a decimal point or a decimal comma. A point is assumed (option decimal)."
              .formatted(Cells.shown(column.name())));
    }
    double number = numeral.with(mark == null ? '.' : mark);
    return Double.isNaN(number) ? null : number;
  }

  Map<String, Double> costs(@Nullable String @Nullable [] written, long line) {
    if (written == null) {
      return Map.of();
    }
    Map<String, Double> known = knownCosts.get(Arrays.asList(written));
    if (known != null) {
      return known;
    }
    Map<String, Double> amounts = new HashMap<>();
    for (int i = 0; i < written.length; i++) {
      String text = written[i];
      if (text != null) {
        amounts.put(costs.get(i).name(), cost(costs.get(i), text, line));
      }
    }
    known = Map.copyOf(amounts);
    knownCosts.put(Arrays.asList(written), known);
    return known;
  }

  private double cost(ValueColumn column, String text, long line) {
    String what = "The cost %s is %s".formatted(Cells.shown(column.name()), Cells.shown(text));
    Numeral numeral = column.numeral(text);
    if (numeral == null) {
      throw findings.error(line, what + ", which is not a number.");
    }
    Character mark = mark(column, numeral, text);
    if (mark == null) {
      throw findings.error(
          line,
          what
              + ", and nothing shows whether that mark is decimal or groups thousands. Set the"
              + " option decimal to point or comma.");
    } else if (Double.isNaN(numeral.with(mark))) {
      throw findings.error(line, what + ", which is not a number with the decimal mark " + mark);
    }
    return numeral.with(mark);
  }

  /** The value itself, then its column, then the file tell the decimal mark. Null if none does. */
  private @Nullable Character mark(ValueColumn column, Numeral numeral, String text) {
    if (statedMark != null) {
      return statedMark;
    } else if (!numeral.isAmbiguous()) {
      return Objects.requireNonNullElse(numeral.mark(), '.');
    } else if (!column.marks().isEmpty()) {
      return column.marks().size() == 1 ? column.marks().iterator().next() : null;
    }
    return pointLikely && text.contains(".") ? (Character) '.' : usualMark;
  }
}

package org.wql.importer.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;

/**
 * Turns the attributes and costs of a log into values. It is shown all of them first, and reads
 * them after {@link #settle}.
 */
final class LogAttributes {
  private static final Pattern COST_NAME = Pattern.compile("(?i).*(costs?|kosten|price)");
  private static final Pattern CURRENCY_NAME =
      Pattern.compile("(case)?(cost)?(currency|wahrung|waehrung)");
  private static final int MOST_REMEMBERED_COSTS = 4096;
  private static final int MOST_CURRENCIES = 20;
  private static final long COLUMN_BYTES = 2000;

  private final Findings findings;
  private final TextTyping typing;
  private final Watchdog watchdog;
  private final @Nullable Character statedMark;
  private final Map<String, ValueColumn> variables = new HashMap<>();
  private final Map<String, Set<String>> currencies = new TreeMap<>();
  private final List<ValueColumn> costs = new ArrayList<>();
  private final Map<List<@Nullable Object>, Map<String, Double>> knownCosts = new HashMap<>();
  private PerformerColumns performers = new PerformerColumns(List.of());
  private @Nullable Character usualMark;
  private boolean pointLikely;

  LogAttributes(TextTyping typing, LogOptions options, Findings findings, Watchdog watchdog) {
    this.findings = findings;
    this.typing = typing;
    this.watchdog = watchdog;
    statedMark = options.decimal();
  }

  /** Adds a cost, and returns its place in {@link Event#writtenCosts}. */
  int addCost(String column) {
    String name = Objects.requireNonNullElse(CostKeys.costOf(column), column);
    int known = costs.stream().map(ValueColumn::name).toList().indexOf(name);
    if (known >= 0) {
      return known;
    }
    watchdog.charge(COLUMN_BYTES);
    costs.add(new ValueColumn(name, TextTyping.GUESSED, watchdog));
    return costs.size() - 1;
  }

  /** These costs with one more. pm4py writes NaN for every attribute that an event lacks. */
  @Nullable Object[] withCost(@Nullable Object @Nullable [] known, int cost, Object value) {
    @Nullable Object[] all = known == null ? new Object[costs.size()] : known;
    if (all.length <= cost) {
      all = Arrays.copyOf(all, costs.size());
    }
    if (!Cells.isMissing(value)) {
      all[cost] = value instanceof Double ? value : Cells.text(value);
      costs.get(cost).see(value, 1);
    }
    return all;
  }

  void see(String attribute, Object value, long times) {
    ValueColumn column = variables.get(attribute);
    if (column == null) {
      watchdog.charge(COLUMN_BYTES);
      column = new ValueColumn(attribute, typing, watchdog);
      variables.put(attribute, column);
      if (CURRENCY_NAME.matcher(Cells.folded(attribute)).matches()) {
        currencies.put(attribute, new TreeSet<>());
      }
    }
    column.see(value, times);
    Set<String> named = currencies.get(attribute);
    if (named != null && named.size() < MOST_CURRENCIES && !Cells.isMissing(value)) {
      named.add(Cells.text(value).toUpperCase(Locale.ROOT));
    }
  }

  /** A point is taken as decimal where nothing shows otherwise, unless commas are likely. */
  void settle(boolean commaLikely) {
    performers = new PerformerColumns(new TreeSet<>(variables.keySet()));
    Stream<ValueColumn> numeric =
        variables.values().stream()
            .filter(column -> typing == TextTyping.GUESSED && column.readsNumbers());
    Set<Character> marks =
        Stream.concat(costs.stream(), numeric)
            .flatMap(column -> column.marks().stream())
            .collect(Collectors.toSet());
    usualMark = marks.size() == 1 ? marks.iterator().next() : null;
    pointLikely = marks.isEmpty() && !commaLikely;
    checkCurrencies();
    explainColumns();
  }

  private void checkCurrencies() {
    if (costs.stream().allMatch(ValueColumn::isEmpty)) {
      return;
    }
    for (ValueColumn cost : costs) {
      if (cost.currencies().size() > 1) {
        throw findings.error(
            "The cost %s mixes the currencies %s. Convert them to one."
                .formatted(Cells.shown(cost.name()), Cells.shown(cost.currencies())));
      }
    }
    Set<String> ofCosts = new TreeSet<>();
    currencies.forEach(
        (attribute, named) -> {
          if (Cells.folded(attribute).contains("cost")) {
            ofCosts.addAll(named);
          } else if (named.size() > 1) {
            findings.warn(
                "%s names the currencies %s, but costs are added up as they stand."
                    .formatted(Cells.shown(attribute), Cells.shown(named)));
          }
        });
    if (ofCosts.size() > 1) {
      throw findings.error(
          "The costs mix the currencies %s (cost:currency). Convert them to one."
              .formatted(Cells.shown(ofCosts)));
    }
  }

  private void explainColumns() {
    List<String> likelyCosts =
        named(column -> column.isNumeric() && COST_NAME.matcher(column.name()).matches());
    if (costs.stream().allMatch(ValueColumn::isEmpty) && !likelyCosts.isEmpty()) {
      findings.warn(
          "Read as variables, not as costs: %s. The option costs names the columns that are costs."
              .formatted(Cells.shown(likelyCosts)));
    }
    List<String> codes = named(ValueColumn::keepsDigitsAsText);
    if (!codes.isEmpty()) {
      findings.warn(
          "These look like numbers, but the log gives them as text, which they stay: %s."
              .formatted(Cells.shown(codes)));
    }
    for (String name : named(column -> !column.lookalikes().isEmpty())) {
      findings.warn(
          "These are counted as different values of %s: %s."
              .formatted(Cells.shown(name), Cells.shown(column(name).lookalikes())));
    }
    for (String name : named(column -> column.readsNumbers() && !column.alike().isEmpty())) {
      findings.warn(
          "%s is read as numbers, so %s are one value."
              .formatted(Cells.shown(name), Cells.shown(column(name).alike())));
    }
  }

  private List<String> named(Predicate<ValueColumn> test) {
    return variables.values().stream().filter(test).map(ValueColumn::name).sorted().toList();
  }

  private ValueColumn column(String name) {
    return Objects.requireNonNull(variables.get(name));
  }

  /** A Double, a Boolean or a String; null for a value that is missing. */
  @Nullable Object variable(String name, LoggedCase.Written written) {
    ValueColumn column = column(name);
    Object value = value(column, written.value());
    if (!(written.value() instanceof String text)) {
      return value;
    } else if (value instanceof String && (column.readsNumbers() || column.readsFlags())) {
      findings.warn(
          written.line(),
          "%s is not %s, as it mostly is. The value is kept as text."
              .formatted(Cells.shown(name), column.readsFlags() ? "true or false" : "a number"));
    } else if (value instanceof Double && mark(column, Cells.name(text)) == null) {
      findings.warn(
          written.line(),
          "%s may have a decimal point or a decimal comma. A point is assumed (option decimal)."
              .formatted(Cells.shown(name)));
    }
    return value;
  }

  private @Nullable Object value(ValueColumn column, Object written) {
    if (!(written instanceof String untidy)) {
      return column.namesPeople() ? Cells.text(written) : written;
    }
    String text = Cells.name(untidy);
    if (text.isEmpty()
        || (Cells.isPlaceholder(text) && (column.isNumeric() || column.readsFlags()))) {
      return null;
    } else if (column.readsFlags()) {
      return Objects.<Object>requireNonNullElse(ValueColumn.flag(text), text);
    }
    Numeral numeral = column.readsNumbers() ? column.numeral(text) : null;
    double number =
        numeral == null
            ? Double.NaN
            : numeral.with(Objects.requireNonNullElse(mark(column, text), '.'));
    return Double.isNaN(number) ? text : (Object) number;
  }

  /** An event's attributes as values. */
  Map<String, Object> read(WrittenAttributes written) {
    Map<String, Object> values = new HashMap<>();
    for (int i = 0; i < written.size(); i++) {
      Object value = value(column(written.name(i)), written.value(i));
      if (value != null && !Cells.isMissing(value)) {
        values.put(written.name(i), value);
        performers.note(written.name(i), written.value(i), values);
      }
    }
    return Map.copyOf(values);
  }

  Map<String, Double> costs(@Nullable Object @Nullable [] written, long line) {
    if (written == null) {
      return Map.of();
    }
    Map<String, Double> known = knownCosts.get(Arrays.asList(written));
    if (known != null) {
      return known;
    }
    Map<String, Double> amounts = new HashMap<>();
    for (int i = 0; i < written.length; i++) {
      Object cost = written[i];
      if (cost != null) {
        amounts.put(
            costs.get(i).name(),
            cost instanceof Double amount ? amount : cost(costs.get(i), (String) cost, line));
      }
    }
    known = Map.copyOf(amounts);
    if (knownCosts.size() < MOST_REMEMBERED_COSTS) {
      knownCosts.put(Arrays.asList(written), known);
    }
    return known;
  }

  private double cost(ValueColumn column, String text, long line) {
    Numeral numeral = column.numeral(text);
    Character mark = mark(column, text);
    if (numeral != null && mark != null && !Double.isNaN(numeral.with(mark))) {
      return numeral.with(mark);
    }
    String what = "The cost %s is %s".formatted(Cells.shown(column.name()), Cells.shown(text));
    if (numeral == null) {
      throw findings.error(line, what + ", which is not a number.");
    }
    throw findings.question(
        line,
        mark != null
            ? what + ", which is not a number with the decimal mark " + mark
            : what
                + ", and nothing shows whether that mark is decimal or groups thousands. Set the"
                + " option decimal to point or comma.",
        "decimal",
        List.of("point", "comma"));
  }

  /** The value itself, then its column, then the file tell the decimal mark. Null if none does. */
  private @Nullable Character mark(ValueColumn column, String text) {
    Numeral numeral = column.numeral(text);
    if (statedMark != null || numeral == null) {
      return statedMark;
    } else if (typing == TextTyping.LOSSLESS && !costs.contains(column)) {
      return '.';
    } else if (!numeral.isAmbiguous()) {
      return Objects.requireNonNullElse(numeral.mark(), '.');
    } else if (!column.marks().isEmpty()) {
      return column.marks().size() == 1 ? column.marks().iterator().next() : null;
    }
    return pointLikely && text.contains(".") ? (Character) '.' : usualMark;
  }
}

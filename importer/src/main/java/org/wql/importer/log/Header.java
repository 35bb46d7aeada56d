package org.wql.importer.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Suggestions;
import org.wql.importer.Import;
import org.wql.importer.OptionChoices;

/** The header row of a table, and which of its columns play which role. */
final class Header {
  private static final Pattern CLOCK =
      Pattern.compile("(?i)\\d{1,2}[:.]\\d\\d(:[\\d.,]+)? ?([ap]m)?");

  /** Names from this tier on could mean something else, so the report mentions their use. */
  private static final int GUESSED_TIER = 2;

  private final long line;
  private final List<String> names;
  private final List<String> folded;
  private final int width;
  private final List<TableRow> below;
  private final Map<Role, List<Integer>> columns = new EnumMap<>(Role.class);
  private final List<String> problems = new ArrayList<>();
  private final Map<String, List<String>> choices = new LinkedHashMap<>();
  private final List<String> guesses = new ArrayList<>();

  /** The rows below it tell what names alone cannot. */
  Header(TableRow row, List<TableRow> below, LogOptions options) {
    this.line = row.line();
    this.names = row.texts();
    width =
        1 + IntStream.range(0, names.size()).filter(i -> !names.get(i).isEmpty()).max().orElse(-1);
    this.folded = names.stream().map(Cells::folded).toList();
    this.below = below;
    for (Role role : Role.values()) {
      String stated = options.column(role);
      if (stated != null) {
        takeStated(role, stated);
      }
    }
    takeClassifier(options.names("classifier"));
    for (Role role : Role.values()) {
      if (options.column(role) == null && !has(role)) {
        takeUsual(role);
      }
    }
    if (!has(Role.LIFECYCLE) && !(has(Role.START) && has(Role.END))) {
      takeLifecycleByContent();
    }
  }

  private void takeClassifier(List<String> keys) {
    keys.stream().filter(key -> find(key) < 0).forEach(key -> ask("classifier", key));
    if (!keys.isEmpty() && problems.isEmpty()) {
      columns.put(Role.ACTIVITY, keys.stream().map(this::find).toList());
    }
  }

  private void ask(String option, String unknown) {
    problems.add(unknownColumn(option, unknown));
    choices.put(option, titled());
  }

  /** The names that are not empty. */
  List<String> titled() {
    return names.stream().filter(name -> !name.isEmpty()).toList();
  }

  /** The number of columns up to the last that has a name. */
  int width() {
    return width;
  }

  /** {@code Date+Time} joins two columns. */
  private void takeStated(Role role, String stated) {
    List<Integer> found =
        find(stated) >= 0 || !(role == Role.START || role == Role.END)
            ? List.of(find(stated))
            : Arrays.stream(stated.split("\\+", -1)).map(this::find).toList();
    if (found.contains(-1)) {
      ask(role.option(), stated);
    } else {
      columns.put(role, found);
    }
  }

  String unknownColumn(String option, String name) {
    return "The option %s names the column %s, which the file does not have.%s"
        .formatted(option, Cells.shown(name), Suggestions.nearest(name, names));
  }

  /** The column of this name, else of one that looks like it; -1 if there is none. */
  int find(String name) {
    int exact = names.indexOf(Cells.name(name));
    return exact >= 0 || Cells.folded(name).isEmpty() ? exact : folded.indexOf(Cells.folded(name));
  }

  private void takeUsual(Role role) {
    List<Set<String>> tiers = role.usualNames();
    for (int tier = 0; tier < tiers.size(); tier++) {
      Set<String> usual = tiers.get(tier);
      List<Integer> found = free().filter(i -> usual.contains(folded.get(i))).boxed().toList();
      if (found.isEmpty()) {
        continue;
      }
      if (found.size() == 2 && isClock(found.get(0)) != isClock(found.get(1))) {
        columns.put(role, isClock(found.get(1)) ? found : List.of(found.get(1), found.get(0)));
      } else if (found.size() == 1 || sameContent(found)) {
        columns.put(role, withOwnDate(found.get(0)));
        if (tier >= GUESSED_TIER && role != Role.END) {
          guess(role);
        }
      } else {
        columns.put(role, found);
        choices.put(role.option(), names(role));
        problems.add(
            "Each of the columns %s could be the %s. Choose one with the option %s."
                .formatted(Cells.shown(names(role)), role.option(), role.option()));
      }
      return;
    }
  }

  /** A start or end that has only the time of day goes with the column "Date". */
  private List<Integer> withOwnDate(int column) {
    int date = Math.max(folded.indexOf("date"), folded.indexOf("datum"));
    return date >= 0 && date != column && isClock(column) ? List.of(date, column) : List.of(column);
  }

  private void takeLifecycleByContent() {
    for (int column : free().toArray()) {
      Set<String> values = sample(column).map(Cells::folded).collect(Collectors.toSet());
      if (values.stream().noneMatch(word -> Phase.of(word) == Phase.UNKNOWN)
          && (values.contains("start")
              || values.contains("complete")
              || values.containsAll(Set.of("started", "completed")))) {
        columns.put(Role.LIFECYCLE, List.of(column));
        guess(Role.LIFECYCLE);
        return;
      }
    }
  }

  private void guess(Role role) {
    guesses.add(
        "The column %s is taken as the %s (option %s)."
            .formatted(Cells.shown(names(role)), role.option(), role.option()));
  }

  private boolean sameContent(List<Integer> found) {
    return found.stream().map(column -> sample(column).toList()).distinct().count() == 1;
  }

  private boolean isClock(int column) {
    return sample(column).findFirst().filter(text -> CLOCK.matcher(text).matches()).isPresent();
  }

  private Stream<String> sample(int column) {
    return below.stream().map(row -> row.text(column)).filter(text -> !text.isEmpty());
  }

  /** The columns that have no role. */
  IntStream free() {
    return IntStream.range(0, names.size())
        .filter(i -> columns.values().stream().noneMatch(taken -> taken.contains(i)));
  }

  /** The options for the roles that a log needs and that no column has. */
  List<String> missing() {
    return Stream.of(Role.CASE, Role.ACTIVITY, Role.END)
        .filter(role -> !has(role) && !(role == Role.END && has(Role.START)))
        .map(Role::option)
        .toList();
  }

  /** Refuses a header that leaves a role open, and reports what was guessed. */
  void check(Findings findings) {
    if (folded.contains("oceleid") || folded.contains("ocelactivity")) {
      throw findings.error("This " + Import.OBJECT_CENTRIC);
    } else if (problems.isEmpty() && !missing().isEmpty()) {
      problems.add(
          "No column has a usual name for the %s. Set the %s %s to one of the columns %s."
              .formatted(
                  String.join(" or the ", missing()).replace("end", "timestamp"),
                  missing().size() > 1 ? "options" : "option",
                  String.join(" and ", missing()),
                  Cells.shown(names)));
    }
    if (!problems.isEmpty()) {
      missing().forEach(option -> choices.putIfAbsent(option, titled()));
      throw findings.error(line, OptionChoices.appended(problems.get(0), choices));
    }
    guesses.forEach(findings::warn);
    List<String> unusedTimes =
        free()
            .filter(i -> caseAttribute(i) == null)
            .filter(
                i ->
                    sample(i)
                        .limit(1)
                        .anyMatch(text -> text.contains(":") && Spelling.of(text) != null))
            .mapToObj(names::get)
            .toList();
    if (!unusedTimes.isEmpty() && !(has(Role.START) && has(Role.END))) {
      findings.warn(
          "Events are timed by %s alone, not by %s (options start and end)."
              .formatted(
                  Cells.shown(names(has(Role.END) ? Role.END : Role.START)),
                  Cells.shown(unusedTimes)));
    }
  }

  /** The name without its prefix, for a column that pm4py or Disco marks as the case's own. */
  @Nullable String caseAttribute(int column) {
    String name = names.get(column);
    String bare = name.replaceFirst("(?i)^(case:|\\(case\\) ?)", "");
    return bare.length() < name.length() && !bare.isEmpty() ? bare : null;
  }

  boolean has(Role role) {
    return columns.containsKey(role);
  }

  List<Integer> columns(Role role) {
    return columns.getOrDefault(role, List.of());
  }

  List<String> names(Role role) {
    return columns(role).stream().map(names::get).toList();
  }

  List<String> names() {
    return names;
  }

  long line() {
    return line;
  }
}

package org.wql.importer.log;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.importer.OptionChoices;

/** What an import has to say about its file: errors at a line, and warnings for the report. */
final class Findings {
  /** How many lines share a finding, and the first few of them. */
  private static final class Lines {
    static final int MOST_SHOWN = 5;

    final NavigableSet<Long> first = new TreeSet<>();
    long count;

    void add(long line) {
      count++;
      if (first.size() < MOST_SHOWN || line < first.last()) {
        first.add(line);
        if (first.size() > MOST_SHOWN) {
          first.pollLast();
        }
      }
    }
  }

  /** A broken file may have something wrong with each of a million keys. */
  private static final int MOST_WARNINGS = 200;

  private final String source;
  private final String place;
  private final boolean strict;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<String, Lines> repeated = new LinkedHashMap<>();
  private final Map<String, Lines> unusable = new LinkedHashMap<>();

  /**
   * Starts with nothing to say.
   *
   * @param place what the source's numbers count: "line" or "row"
   * @param strict whether a row that cannot be used is an error
   */
  Findings(@Nullable String source, String place, boolean strict) {
    this.source = source == null ? "The log" : source;
    this.place = place;
    this.strict = strict;
  }

  WqlException error(String cause) {
    return new WqlException(ErrorCode.IMPORT, source + ": " + cause);
  }

  WqlException error(long line, String cause) {
    return new WqlException(ErrorCode.IMPORT, source + ", " + place + " " + line + ": " + cause);
  }

  /** An error that an option settles, with values that it could have. */
  WqlException question(long line, String cause, String option, List<String> choices) {
    return error(line, OptionChoices.appended(cause, Map.of(option, choices)));
  }

  void warn(String warning) {
    warnings.add(
        warnings.size() < MOST_WARNINGS || warnings.contains(warning)
            ? warning
            : "There are more warnings than the report lists.");
  }

  /** Notes something that many lines may share. The report says it once, with their number. */
  void warn(long line, String warning) {
    repeated.computeIfAbsent(warning, key -> new Lines()).add(line);
  }

  /** Leaves out a row that cannot be used. The cause is a sentence. */
  void skip(long line, String cause) {
    if (strict) {
      throw error(line, cause);
    }
    unusable.computeIfAbsent(cause, key -> new Lines()).add(line);
  }

  long skipped() {
    return unusable.values().stream().mapToLong(lines -> lines.count).sum();
  }

  /** Refuses a log of which more was left out than these events. */
  void requireMostUsable(long events) {
    if (skipped() > events) {
      throw error(
          "%d of the %d events cannot be used. %s"
              .formatted(skipped(), skipped() + events, String.join(" ", skippedByCause())));
    }
  }

  private List<String> skippedByCause() {
    List<String> causes = new ArrayList<>();
    unusable.forEach(
        (cause, lines) ->
            causes.add(
                "Left out %d (%s%s %s%s): %s"
                    .formatted(
                        lines.count,
                        place,
                        lines.count > 1 ? "s" : "",
                        lines.first.stream().map(String::valueOf).collect(Collectors.joining(", ")),
                        lines.count > lines.first.size() ? ", …" : "",
                        cause)));
    return causes;
  }

  List<String> warnings() {
    List<String> all = new ArrayList<>(skippedByCause());
    all.addAll(warnings);
    String capital = place.substring(0, 1).toUpperCase(Locale.ROOT) + place.substring(1);
    repeated.forEach(
        (warning, lines) ->
            all.add(
                "%s %d%s: %s"
                    .formatted(
                        capital,
                        lines.first.first(),
                        lines.count > 1 ? " and " + (lines.count - 1) + " more" : "",
                        warning)));
    return all;
  }
}

package org.wql.engine.records;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.InstantText;
import org.wql.engine.base.Operator;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;

/**
 * Says what a name means in an expression about some records: a variable, a cost or a built-in
 * word. In a condition or key a variable comes first, so that a log's own names keep their meaning.
 * In a column, time and costs do.
 */
public final class LogNames {
  /** Where an expression stands. */
  public enum Place {
    CONDITION_OR_KEY,
    COLUMN,
    /** Anywhere, but about one step or visit. */
    STEP
  }

  /** A variable may also be an attribute of steps. */
  public enum NameKind {
    VARIABLE,
    COST,
    BUILT_IN,
    UNKNOWN
  }

  private final Request request;
  private final LogVocabulary chosen;
  private @Nullable LogVocabulary all;
  private final Map<Place, Map<String, NameKind>> known = new EnumMap<>(Place.class);

  LogNames(Request request, List<CaseRecord> records) {
    this.request = request;
    chosen = new LogVocabulary(records, request.execution().watchdog());
  }

  /** Of the records that the expressions are about. */
  public LogVocabulary vocabulary() {
    return chosen;
  }

  /** Of all the workflow's records, which are read only for a name that the chosen ones lack. */
  private LogVocabulary wholeLog() {
    if (all == null) {
      all =
          new LogVocabulary(
              request.execution().catalog().records(request.workflow().uri()),
              request.execution().watchdog());
    }
    return all;
  }

  public NameKind kind(String name, Place place) {
    return known
        .computeIfAbsent(place, key -> new HashMap<>())
        .computeIfAbsent(name, key -> lookUp(name, place));
  }

  private NameKind lookUp(String name, Place place) {
    NameKind kind = lookUp(name, place, chosen);
    return kind == NameKind.UNKNOWN ? lookUp(name, place, wholeLog()) : kind;
  }

  private static NameKind lookUp(String name, Place place, LogVocabulary log) {
    LogWord word = LogWord.named(name);
    if (place == Place.CONDITION_OR_KEY && log.variables().contains(name)) {
      return NameKind.VARIABLE;
    } else if (log.costs().contains(name)) {
      return NameKind.COST;
    } else if (word == LogWord.TIME
        || (place == Place.STEP && word != null && !word.isAboutProgress())) {
      return NameKind.BUILT_IN;
    } else if (log.variables().contains(name)
        || (place == Place.STEP && log.attributes().contains(name))) {
      return NameKind.VARIABLE;
    }
    return word == null ? NameKind.UNKNOWN : NameKind.BUILT_IN;
  }

  /** Null unless the name means a built-in word here. */
  public @Nullable LogWord word(String name, Place place) {
    LogWord word = LogWord.named(name);
    return word != null && kind(name, place) == NameKind.BUILT_IN ? word : null;
  }

  /** The name under which steps keep what {@code step("…")} asks for. */
  public String attribute(String asked) {
    if (chosen.attributes().contains(asked)) {
      return asked;
    }
    LogWord word = LogWord.named(asked);
    return word == LogWord.RESOURCE
        ? Trace.Step.RESOURCE
        : word == LogWord.ROLE ? Trace.Step.ROLE : asked;
  }

  /** Whether a formula's value is in seconds. */
  public boolean isDuration(Guard formula, Place place) {
    if (formula instanceof Guard.Arithmetic sum
        && (sum.operator() == Operator.PLUS || sum.operator() == Operator.MINUS)) {
      return isInstant(sum.left(), place)
          ? isInstant(sum.right(), place)
          : isDuration(sum.left(), place) || isDuration(sum.right(), place);
    }
    LogWord word = formula instanceof Guard.Variable variable ? word(variable.name(), place) : null;
    return word != null && word.isDuration();
  }

  public boolean isInstant(Guard formula, Place place) {
    LogWord word = formula instanceof Guard.Variable variable ? word(variable.name(), place) : null;
    return word != null && word.isInstant();
  }

  /**
   * Refuses text that is compared with an instant and is none, which would be unknown for every
   * case.
   */
  public void checkInstants(Guard formula, Place place) {
    formula
        .tree()
        .filter(
            part ->
                part instanceof Guard.Compare
                    && part.parts().stream().anyMatch(side -> isInstant(side, place)))
        .flatMap(comparison -> comparison.parts().stream())
        .forEach(
            side -> {
              if (side instanceof Guard.Literal literal) {
                InstantText.required(
                    literal.value() instanceof String text
                        ? text
                        : "the number " + WqlText.scalar(literal.value()));
              }
            });
  }

  /** The nearest known names, as a sentence to append. */
  public String nearest(String typed) {
    return Suggestions.nearest(typed, all());
  }

  /** The variables, costs and built-in words. */
  public List<String> all() {
    return Stream.of(
            wholeLog().variables().stream(),
            wholeLog().costs().stream(),
            Arrays.stream(LogWord.values()).map(LogWord::written))
        .flatMap(names -> names)
        .toList();
  }
}

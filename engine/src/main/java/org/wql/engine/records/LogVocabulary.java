package org.wql.engine.records;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;

/** The names that some records use. Each kind is gathered when it is first needed. */
public final class LogVocabulary {
  private final List<CaseRecord> records;
  private final Watchdog watchdog;
  private @Nullable Set<String> variables;
  private @Nullable Set<String> costs;
  private @Nullable Set<String> attributes;
  private final Map<String, Boolean> changing = new HashMap<>();

  LogVocabulary(List<CaseRecord> records, Watchdog watchdog) {
    this.records = records;
    this.watchdog = watchdog;
  }

  public Set<String> variables() {
    if (variables == null) {
      Set<String> names = new HashSet<>();
      for (CaseRecord record : records) {
        for (Setting setting : record.settings()) {
          if (setting instanceof Setting.VariableSetting variable) {
            names.add(variable.name());
          }
        }
      }
      variables = names;
    }
    return variables;
  }

  /** In order. */
  public Set<String> costs() {
    if (costs == null) {
      costs = new TreeSet<>(keysOfSteps(Trace.Step::costs));
    }
    return costs;
  }

  /** Those of steps. */
  public Set<String> attributes() {
    if (attributes == null) {
      attributes = keysOfSteps(Trace.Step::attributes);
    }
    return attributes;
  }

  private Set<String> keysOfSteps(Function<Trace.Step, Map<String, ?>> part) {
    Set<String> names = new HashSet<>();
    for (CaseRecord record : records) {
      watchdog.check();
      for (Trace.Step step : record.trace().steps()) {
        Map<String, ?> own = part.apply(step);
        if (!own.isEmpty()) {
          names.addAll(own.keySet());
        }
      }
    }
    return names;
  }

  /** Whether two steps of one case have different values of this attribute. */
  public boolean changesWithinCases(String attribute) {
    return changing.computeIfAbsent(
        attribute, name -> records.stream().anyMatch(record -> changes(record, name)));
  }

  private static boolean changes(CaseRecord record, String attribute) {
    Object first = null;
    for (Trace.Step step : record.trace().steps()) {
      Object value = step.attributes().get(attribute);
      if (first != null && value != null && !first.equals(value)) {
        return true;
      }
      first = first == null ? value : first;
    }
    return false;
  }
}

package org.wql.engine.mining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Guard;
import org.wql.engine.base.GuardEvaluation;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.Truth;
import org.wql.engine.base.Wildcard;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Request;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.State;
import org.wql.engine.model.Trace;
import org.wql.engine.plan.Sources;
import org.wql.engine.replay.ActivityMatcher;
import org.wql.engine.replay.Replayer;
import org.wql.engine.replay.SpanAllocation;

/** Finds the records that a query's USING clauses choose. */
public final class RecordSelection {
  private final Request request;
  private final Replayer replayer;
  private final Set<String> asked = new TreeSet<>();

  private RecordSelection(Request request) {
    this.request = request;
    replayer = new Replayer(request.workflow(), request.execution().watchdog());
  }

  /** Named records win over ALL RECORDS, and a filter narrows either. By default, all. */
  public static List<CaseRecord> chosen(Request request) {
    Sources sources = request.question().sources();
    Catalog catalog = request.execution().catalog();
    List<CaseRecord> records =
        sources.named().isEmpty()
            ? catalog.records(request.workflow().uri())
            : sources.named().stream()
                .map(ref -> catalog.record(request.workflow(), ref))
                .distinct()
                .toList();
    Guard filter = sources.filter();
    return filter == null ? records : new RecordSelection(request).filtered(records, filter);
  }

  private List<CaseRecord> filtered(List<CaseRecord> records, Guard filter) {
    List<CaseRecord> chosen = new ArrayList<>();
    Set<String> variables = new HashSet<>();
    int unknown = 0;
    for (CaseRecord record : records) {
      request.execution().watchdog().check();
      Map<String, Object> values = record.variables();
      variables.addAll(values.keySet());
      Truth truth =
          new GuardEvaluation(values, (call, arguments) -> apply(record, call, arguments))
              .truth(filter);
      if (truth == Truth.TRUE) {
        chosen.add(record);
      }
      unknown += truth == Truth.UNKNOWN ? 1 : 0;
    }
    warnOfVariables(filter, variables);
    warnOfActivities(records);
    if (unknown > 0) {
      warn(
          "For %d of %d records the condition is unknown, as a variable is missing or of another type. They are left out."
              .formatted(unknown, records.size()));
    }
    return chosen;
  }

  private @Nullable Object apply(CaseRecord record, Guard.Call call, List<Object> arguments) {
    if (call.function().equals("fits") && arguments.isEmpty()) {
      return SpanAllocation.wasSeen(record) && replayer.misfit(record.trace()) == null;
    } else if (call.function().equals("has")
        && arguments.size() == 1
        && arguments.get(0) instanceof String name) {
      asked.add(name);
      return has(record, name);
    }
    return null;
  }

  /** By the activity's name, by the name of the state that it stands for, or by a wildcard. */
  private boolean has(CaseRecord record, String name) {
    List<State> states = replayer.states(name);
    Wildcard wildcard = states.isEmpty() && Wildcard.occursIn(name) ? new Wildcard(name) : null;
    for (Trace.Step step : record.trace().steps()) {
      String activity = step.activity();
      if (activity.equals(name)
          || (wildcard != null && wildcard.matches(activity))
          || (!states.isEmpty() && sameState(states, replayer.states(activity)))) {
        return true;
      }
    }
    return false;
  }

  private static boolean sameState(List<State> first, List<State> second) {
    return !second.isEmpty() && first.get(0).uri().equals(second.get(0).uri());
  }

  private void warnOfVariables(Guard guard, Set<String> known) {
    if (guard instanceof Guard.Variable variable && !known.contains(variable.name())) {
      warn(
          "No record has the variable \"%s\".%s"
              .formatted(variable.name(), Suggestions.nearest(variable.name(), known)));
    }
    guard.parts().forEach(part -> warnOfVariables(part, known));
  }

  private void warnOfActivities(List<CaseRecord> records) {
    for (String name : asked) {
      if (records.stream().noneMatch(record -> has(record, name))) {
        warn(
            "No record has the step \"%s\".%s"
                .formatted(
                    name,
                    replayer.states(name).isEmpty()
                        ? Suggestions.nearest(name, ActivityMatcher.of(request.workflow()).names())
                        : ""));
      }
    }
  }

  private void warn(String warning) {
    request.warnings().accept(warning);
  }
}

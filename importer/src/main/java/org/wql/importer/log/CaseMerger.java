package org.wql.importer.log;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;

/**
 * Joins the cases of a log with those that are stored. Events that are stored already change
 * nothing, a log that tells a case from its beginning replaces it, and other events continue it.
 */
final class CaseMerger {
  private final RecordMaker maker;
  private final Findings findings;
  private final Map<String, String> renaming;
  private final LogOptions.Existing existing;
  private final boolean partial;
  private final Examples shortened = new Examples();
  private final Examples ahead = new Examples();
  private long added;
  private long known;
  private long replaced;
  private long continued;
  private long closed;

  /** In a partial log, which is one batch of many, every event that differs at all is a new one. */
  CaseMerger(RecordMaker maker, LogOptions options, boolean partial, Findings findings) {
    this.maker = maker;
    this.findings = findings;
    this.partial = partial;
    renaming = options.renaming();
    existing =
        partial && options.existing() == LogOptions.Existing.AUTO
            ? LogOptions.Existing.APPEND
            : options.existing();
  }

  /** The case as it is to be stored; empty if the stored one stays as it is. */
  Optional<StoredCase> merge(LoggedCase logged, @Nullable StoredCase old) {
    List<Event> events = maker.events(logged);
    if (old == null) {
      added++;
      return Optional.of(
          maker.record(logged, events, maker.firstValues(logged, events), List.of()));
    }
    known++;
    List<Event> stored = storedEvents(old, events);
    EventComparison comparison = new EventComparison(stored, events, partial);
    boolean replaces = stored.isEmpty() || replaces(comparison);
    List<Setting> stated = old.record().settings();
    StoredCase merged;
    if (replaces) {
      merged = maker.record(logged, events, maker.firstValues(logged, events), stated);
    } else if (comparison.fresh().isEmpty()) {
      if (existing == LogOptions.Existing.AUTO && comparison.logRestarts(renaming)) {
        ahead.add(logged.name);
      }
      return Optional.empty();
    } else {
      List<Event> all = maker.cut(comparison.union());
      SortedMap<String, LoggedCase.Written> variables = maker.firstValues(logged, all);
      Map<String, Object> before = old.record().variables();
      variables.entrySet().removeIf(variable -> !takesOver(variable, before, stored));

      logged.storedCosts = costsOfCase(old.record().trace(), stored);
      merged = maker.record(logged, all, variables, stated);
    }
    if (old.hasSameContent(merged) && (replaces || old.events().length > 0)) {
      return Optional.empty();
    }
    count(old.record().trace(), merged.record(), replaces);
    return Optional.of(merged);
  }

  /** None for a record that was written by hand, whose times are no instants. */
  private List<Event> storedEvents(StoredCase old, List<Event> logged) {
    Trace trace = old.record().trace();
    if (old.events().length == 0) {
      boolean paired = logged.stream().anyMatch(event -> event.phase == Phase.START);
      return trace.start() == 0 && trace.zone() == null
          ? List.of()
          : PackedEvents.implied(trace, paired);
    }
    try {
      return PackedEvents.unpack(old.events(), trace);
    } catch (IndexOutOfBoundsException | ClassCastException changedWithCypher) {
      return PackedEvents.implied(trace, true);
    }
  }

  /** What the first step was charged for the whole case, and no event has. */
  private static Map<String, Double> costsOfCase(Trace trace, List<Event> events) {
    Map<String, Double> costs =
        new HashMap<>(trace.steps().isEmpty() ? Map.of() : trace.steps().get(0).costs());
    events.forEach(event -> costs.keySet().removeAll(event.costs.keySet()));
    return costs;
  }

  private boolean replaces(EventComparison comparison) {
    return switch (existing) {
      case REPLACE -> true;
      case APPEND -> false;
      case AUTO ->
          comparison.logHasAll()
              || (!comparison.fresh().isEmpty() && comparison.logRestarts(renaming));
    };
  }

  /** A variable is the case's own attribute, or else the value of the first event that has one. */
  private static boolean takesOver(
      Map.Entry<String, LoggedCase.Written> variable,
      Map<String, Object> before,
      List<Event> stored) {
    Object old = before.get(variable.getKey());
    Event bearer = variable.getValue().event();
    if (old == null || Cells.isMissing(old)) {
      return true;
    } else if (Cells.isMissing(variable.getValue().value())) {
      return false;
    }
    return bearer == null
        || bearer.start
            < stored.stream()
                .filter(event -> event.attributes.containsKey(variable.getKey()))
                .findFirst()
                .orElse(stored.get(0))
                .start;
  }

  private void count(Trace before, CaseRecord after, boolean replaces) {
    replaced += replaces ? 1 : 0;
    continued += replaces ? 0 : 1;
    closed += before.open() && !after.trace().open() ? 1 : 0;
    boolean startsLater = before.zone() != null && after.trace().start() > before.end();
    if (replaces && (startsLater || before.steps().size() > after.trace().steps().size())) {
      shortened.add(after.name());
    }
  }

  boolean changedAny() {
    return added + replaced + continued > 0;
  }

  /** Reports what became of the log's cases in a workflow that had this many records. */
  void report(long storedBefore, Map<String, Long> counts) {
    if (storedBefore > 0) {
      counts.put("added", added);
      counts.put("updated", replaced + continued);
      counts.put("replaced", replaced);
      counts.put("continued", continued);
    }
    if (storedBefore > known && !partial) {
      findings.warn(
          "The workflow keeps its records that are not in this log: %d."
              .formatted(storedBefore - known));
    }
    if (closed > 0 && maker.endsWith().isEmpty()) {
      findings.warn(
          "Without the option endsWith every case is finished, also the %d that were open."
              .formatted(closed));
    }
    shortened.warn(
        findings,
        "The log replaces these cases, which lose steps: %s. The option existing=append would"
            + " continue them.");
    ahead.warn(
        findings,
        "These cases have more events stored than the log has, and stay as they are: %s. The option"
            + " existing=replace would shorten them.");
  }
}

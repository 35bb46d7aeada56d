package org.wql.importer.log;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.Wildcard;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;

/** Makes a case's record from its events. */
final class RecordMaker {
  private final EventLog log;
  private final LogAttributes attributes;
  private final Findings findings;
  private final Pairing pairing;
  private final Set<String> cutBefore;
  private final Set<String> endsWith;
  private final List<Wildcard> endPatterns;
  private final Map<String, Boolean> endings = new HashMap<>();
  private final ZoneId zone;
  private final boolean hasStatuses;
  private final boolean partial;
  private final boolean dropsDuplicates;
  private final boolean lacksCompletes;
  private long cutEvents;
  private long duplicates;

  /** A partial log is one batch of many, so nothing follows from what it lacks. */
  RecordMaker(EventLog log, LogOptions options, boolean partial, Findings findings) {
    this.log = log;
    this.findings = findings;
    this.partial = partial;
    attributes = log.attributes();
    pairing = new Pairing(findings);
    zone = Objects.requireNonNullElse(options.timezone(), ZoneOffset.UTC);
    dropsDuplicates = options.dropsDuplicates() || partial;
    hasStatuses = !log.lifecycles(Phase.UNKNOWN).isEmpty();
    lacksCompletes = !log.completesSteps() && (hasStatuses || !partial);
    endPatterns =
        options.names("endsWith").stream()
            .filter(name -> !log.activities().contains(name))
            .map(Wildcard::new)
            .toList();
    cutBefore = activities("cutBefore", options);
    endsWith = activities("endsWith", options);
  }

  Set<String> endsWith() {
    return endsWith;
  }

  long duplicates() {
    return duplicates;
  }

  /** The activities that an option means, by their old or new names or by wildcards. */
  private Set<String> activities(String option, LogOptions options) {
    Set<String> all = log.activities();
    Set<String> meant = new HashSet<>();
    for (String name : options.names(option)) {
      List<String> found =
          all.contains(name)
              ? List.of(name)
              : all.stream().filter(new Wildcard(name)::matches).toList();
      if (found.isEmpty()) {
        found = List.of(log.renaming().getOrDefault(name, name));
      }
      meant.addAll(found);
    }
    return meant;
  }

  /** A case's events in order, with their values, up to the one at which it is cut. */
  List<Event> events(LoggedCase logged) {
    List<Event> events = logged.events;
    events.sort(Event.BY_TIME);
    for (Event event : events) {
      event.attributes = event.written.values(attributes);
      event.costs = attributes.costs(event.writtenCosts, event.line);
    }
    return cut(withoutDuplicates(events));
  }

  private List<Event> withoutDuplicates(List<Event> events) {
    List<Event> kept = new ArrayList<>(events.size());
    Set<EventComparison.Identity> seen = new HashSet<>();
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      boolean tied =
          (i > 0 && events.get(i - 1).start == event.start)
              || (i + 1 < events.size() && events.get(i + 1).start == event.start);
      boolean repeats = tied && !seen.add(EventComparison.Identity.of(event, true));
      if (repeats) {
        duplicates++;
        findings.warn(
            event.line,
            "the event is identical to an earlier one, and "
                + (dropsDuplicates ? "is dropped." : "counts again (option duplicates=drop)."));
      }
      if (!repeats || !dropsDuplicates) {
        kept.add(event);
      }
    }
    return kept;
  }

  /** Drops what follows the first event at which the case is cut, which stays as a mark. */
  List<Event> cut(List<Event> events) {
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      if (event.phase == Phase.CUT || cutBefore.contains(event.activity)) {
        cutEvents += events.size() - i - (event.phase == Phase.CUT ? 1 : 0);
        event.phase = Phase.CUT;
        event.end = event.start;
        return events.subList(0, i + 1);
      }
    }
    return events;
  }

  /** The attributes of the case itself, and the first value that these events give of any other. */
  SortedMap<String, LoggedCase.Written> firstValues(LoggedCase logged, List<Event> events) {
    WrittenAttributes last = WrittenAttributes.NONE;
    for (Event event : events) {
      if (event.phase != Phase.CUT && !event.written.equals(last)) {
        last = event.written;
        for (int i = 0; i < last.size(); i++) {
          logged.offer(last.name(i), last.value(i), event, event.line);
        }
      }
    }
    return new TreeMap<>(logged.attributes);
  }

  /**
   * The record of these events.
   *
   * @param variables which replace those of the same names among the stated settings
   */
  StoredCase record(
      LoggedCase logged,
      List<Event> events,
      SortedMap<String, LoggedCase.Written> variables,
      List<Setting> stated) {
    Map<String, Setting> read = new TreeMap<>();
    variables.forEach(
        (name, written) -> {
          Object value = attributes.variable(name, written);
          if (value != null) {
            read.put(name, new Setting.VariableSetting(name, value));
          }
        });
    List<Setting> settings = new ArrayList<>();
    for (Setting setting : stated) {
      if (setting instanceof Setting.VariableSetting old) {
        read.putIfAbsent(old.name(), old);
      } else {
        settings.add(setting);
      }
    }
    settings.addAll(0, read.values());
    Trace trace = trace(events, logged);
    return new StoredCase(
        new CaseRecord(logged.name, settings, trace), PackedEvents.pack(events, trace));
  }

  private Trace trace(List<Event> events, LoggedCase logged) {
    boolean wasCut = false;
    boolean storedComplete = false;
    long end = Long.MIN_VALUE;
    for (Event event : events) {
      wasCut |= event.phase == Phase.CUT;
      storedComplete |= event.phase == Phase.COMPLETE && event.line == 0;
      end = event.phase == Phase.CUT ? end : Math.max(end, event.end);
    }
    List<Trace.Step> steps =
        pairing.steps(events, lacksCompletes && (hasStatuses || !storedComplete));
    if (end == Long.MIN_VALUE) {
      return Trace.NONE;
    }
    Map<String, Double> ofCase =
        logged.costs == null
            ? logged.storedCosts
            : attributes.costs(logged.costs, events.get(0).line);
    if (!ofCase.isEmpty() && !steps.isEmpty()) {
      chargeCase(steps, ofCase);
    }
    // A case that was cut has gone past the part of interest, so nothing of it is still to come.
    boolean open = !endsWith.isEmpty() && !wasCut && !hasEnded(steps);
    return new Trace(steps, events.get(0).start, end, open, zone);
  }

  private boolean hasEnded(List<Trace.Step> steps) {
    return steps.stream()
        .map(Trace.Step::activity)
        .anyMatch(activity -> endings.computeIfAbsent(activity, this::isEnding));
  }

  /** A stored step may match a wildcard of the option, though the log lacks its activity. */
  private boolean isEnding(String activity) {
    return endsWith.contains(activity)
        || endPatterns.stream().anyMatch(pattern -> pattern.matches(activity));
  }

  /** A cost of the whole case sums up that of its steps, so it counts only where they have none. */
  private void chargeCase(List<Trace.Step> steps, Map<String, Double> ofCase) {
    Trace.Step first = steps.get(0);
    Map<String, Double> costs = new HashMap<>(first.costs());
    ofCase.forEach(
        (name, amount) -> {
          boolean itemised = steps.stream().anyMatch(step -> step.costs().containsKey(name));
          findings.warn(
              (itemised
                      ? "Where both a case and its steps have the cost %s, the steps' counts."
                      : "The cost %s of a whole case is charged to its first step.")
                  .formatted(Cells.shown(name)));
          if (!itemised) {
            costs.put(name, amount);
          }
        });

    steps.set(
        0,
        new Trace.Step(
            first.activity(),
            first.start(),
            first.end(),
            costs,
            first.attributes(),
            first.suspended()));
  }

  /** Reports what the options and the lifecycles did, once all records are made. */
  void explain() {
    if (!partial) {
      warnUnknown("cutBefore", new TreeSet<>(cutBefore), log.activities());
      warnUnknown("map", log.renaming().keySet(), log.writtenActivities());
    }
    Cells.lookalikes(log.activities())
        .forEach(
            alike ->
                findings.warn(
                    "These are counted as different activities: %s. The option map merges them."
                        .formatted(Cells.shown(alike))));
    List<String> others =
        log.lifecycles(Phase.PASSIVE, Phase.UNKNOWN, Phase.ABORT, Phase.SUSPEND, Phase.RESUME);
    if (pairing.leftOut() > 0 && !others.isEmpty()) {
      findings.warn(
          "%d events with the lifecycle %s make no step, and only add to their case's span."
              .formatted(pairing.leftOut(), Cells.shown(others)));
    } else if (lacksCompletes && !others.isEmpty()) {
      findings.warn(
          "No event has the lifecycle \"complete\", so every event is a step. The log has %s."
              .formatted(Cells.shown(others)));
    }
    if (cutEvents > 0) {
      findings.warn("The option cutBefore dropped " + cutEvents + " events.");
    }
  }

  private void warnUnknown(String option, Set<String> names, Set<String> known) {
    for (String name : names) {
      if (!known.contains(name)) {
        findings.warn(
            "The option %s names %s, which the log does not have.%s"
                .formatted(option, Cells.shown(name), Suggestions.nearest(name, known)));
      }
    }
  }
}

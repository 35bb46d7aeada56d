package org.wql.importer.log;

import java.text.Normalizer;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.Wildcard;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Setting;
import org.wql.engine.model.Trace;
import org.wql.engine.model.Trace.Step;

/** Makes a record of each logged case. */
final class RecordMaker {
  private static final Comparator<Event> BY_TIME = Comparator.comparingLong(event -> event.start);

  private final EventLog log;
  private final LogAttributes attributes;
  private final Findings findings;
  private final Pairing pairing;
  private final Set<String> cutBefore;
  private final Set<String> endsWith;
  private final ZoneId zone;
  private long cutEvents;

  RecordMaker(EventLog log, LogAttributes attributes, LogOptions options, Findings findings) {
    this.log = log;
    this.attributes = attributes;
    this.findings = findings;
    pairing = new Pairing(log, attributes, findings);
    zone = Objects.requireNonNullElse(options.timezone(), ZoneOffset.UTC);
    cutBefore = activities("cutBefore", options);
    endsWith = activities("endsWith", options);
    cutBefore.stream()
        .sorted()
        .filter(name -> !log.activities().contains(name))
        .forEach(name -> warnUnknown("cutBefore", name, log.activities()));
  }

  Set<String> endsWith() {
    return endsWith;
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
      if (found.isEmpty() && log.writtenActivities().contains(name)) {
        found = List.of(log.activity(name));
      }
      if (found.isEmpty()) {
        found = List.of(name);
      }
      meant.addAll(found);
    }
    return meant;
  }

  private void warnUnknown(String option, String name, Set<String> known) {
    findings.warn(
        "The option %s names %s, which the log does not have.%s"
            .formatted(option, Cells.shown(name), Suggestions.nearest(name, known)));
  }

  /** Empties the log as it goes, so that events and steps are not both held in full. */
  List<CaseRecord> records(Watchdog watchdog) {
    List<CaseRecord> records = new ArrayList<>(log.cases().size());
    for (var cases = log.cases().entrySet().iterator(); cases.hasNext(); cases.remove()) {
      watchdog.check();
      Map.Entry<String, LoggedCase> entry = cases.next();
      records.add(record(entry.getKey(), entry.getValue()));
    }
    explain();
    return records;
  }

  private CaseRecord record(String name, LoggedCase logged) {
    List<Event> events = logged.events;
    events.sort(BY_TIME);
    int kept = 0;
    while (kept < events.size() && !cutBefore.contains(events.get(kept).activity)) {
      kept++;
    }
    Set<Event> cut = new HashSet<>(events.subList(kept, events.size()));
    cutEvents += cut.size();
    List<Setting> variables = new ArrayList<>(logged.attributes.size());
    new TreeMap<>(logged.attributes)
        .forEach(
            (attribute, written) -> {
              Object value =
                  cut.contains(written.event()) ? null : attributes.variable(attribute, written);
              if (value != null) {
                variables.add(new Setting.VariableSetting(attribute, value));
              }
            });
    return new CaseRecord(name, variables, trace(events.subList(0, kept), logged, !cut.isEmpty()));
  }

  private Trace trace(List<Event> events, LoggedCase logged, boolean wasCut) {
    if (events.isEmpty()) {
      return Trace.NONE;
    }
    List<Step> steps = pairing.steps(events);
    long end = Long.MIN_VALUE;
    for (Event event : events) {
      end = Math.max(end, event.end);
    }
    if (logged.costs != null && !steps.isEmpty()) {
      chargeCase(steps, attributes.costs(logged.costs, events.get(0).line));
    }
    // A case that was cut has gone past the part of interest, so nothing of it is still to come.
    boolean open =
        !endsWith.isEmpty()
            && !wasCut
            && steps.stream().noneMatch(step -> endsWith.contains(step.activity()));
    return new Trace(steps, events.get(0).start, end, open, zone);
  }

  /** A cost of the whole case sums up that of its steps, so it counts only where they have none. */
  private void chargeCase(List<Step> steps, Map<String, Double> ofCase) {
    Step first = steps.get(0);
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
        new Step(
            first.activity(),
            first.start(),
            first.end(),
            costs,
            first.attributes(),
            first.suspended()));
  }

  private void explain() {
    Set<String> written = log.writtenActivities();
    log.renamed().stream()
        .filter(name -> !written.contains(name))
        .forEach(name -> warnUnknown("map", name, written));
    log.activities().stream()
        .collect(Collectors.groupingBy(RecordMaker::looks, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(alike -> alike.size() > 1)
        .forEach(
            alike ->
                findings.warn(
                    "These are counted as different activities: %s. The option map merges them."
                        .formatted(Cells.shown(alike))));
    List<String> others = log.lifecycles(Event.Phase.OTHER);
    if (pairing.leftOut() > 0) {
      findings.warn(
          "%d events with the lifecycle %s make no step, and only add to their case's span."
              .formatted(pairing.leftOut(), Cells.shown(others)));
    } else if (log.lifecycles(Event.Phase.COMPLETE).isEmpty() && !others.isEmpty()) {
      findings.warn(
          "No event has the lifecycle \"complete\", so every event is a step. The log has %s."
              .formatted(Cells.shown(others)));
    }
    if (cutEvents > 0) {
      findings.warn("The option cutBefore dropped " + cutEvents + " events.");
    }
  }

  private static String looks(String activity) {
    return Normalizer.normalize(activity, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[ ._-]", "");
  }
}

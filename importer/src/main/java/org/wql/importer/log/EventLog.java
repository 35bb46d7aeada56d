package org.wql.importer.log;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;

/** The events that a reader has found, by case, before they are sorted and paired. */
final class EventLog {
  private static final int BATCH = 4096;

  /** An event, its step, and its observed times in a discovered workflow. */
  private static final long EVENT_BYTES = 160;

  private static final long CASE_BYTES = 400;
  private static final long ATTRIBUTE_BYTES = 160;

  private final Findings findings;
  private final Watchdog watchdog;
  private final Map<String, String> renaming;
  private final Map<String, LoggedCase> cases = new LinkedHashMap<>();
  private final Map<String, String> activityAsWritten = new HashMap<>();
  private final Map<String, Event.Phase> phases = new LinkedHashMap<>();
  private final List<String> costNames = new ArrayList<>();
  private final Map<List<String>, List<String>> attributeLists = new HashMap<>();
  private long events;
  private long uncharged;

  EventLog(LogOptions options, Findings findings, Watchdog watchdog) {
    this.findings = findings;
    this.watchdog = watchdog;
    this.renaming = options.renaming();
  }

  /** The activity's name after {@code map}; one string for all of its events. */
  String activity(String written) {
    String activity = activityAsWritten.get(written);
    if (activity == null) {
      String name = Cells.name(written);
      activity = renaming.getOrDefault(name, name);
      activityAsWritten.put(written, activity);
    }
    return activity;
  }

  Event.Phase phase(String lifecycle) {
    return phases.computeIfAbsent(
        lifecycle,
        written ->
            switch (Cells.folded(written)) {
              case "start" -> Event.Phase.START;
              case "complete" -> Event.Phase.COMPLETE;
              case "" -> Event.Phase.UNSTATED;
              default -> Event.Phase.OTHER;
            });
  }

  /** Adds a cost, and returns its place in {@link Event#costs}. */
  int addCost(String column) {
    String name = Cells.folded(column).equals("costtotal") ? "cost" : column;
    if (!costNames.contains(name)) {
      costNames.add(name);
    }
    return costNames.indexOf(name);
  }

  /** These costs with one more. pm4py writes NaN for every attribute that an event lacks. */
  @Nullable String[] withCost(@Nullable String @Nullable [] known, int cost, String text) {
    @Nullable String[] all = known != null ? known : new String[costNames.size()];
    all[cost] = Cells.isPlaceholder(text) ? null : Cells.name(text);
    uncharged += ATTRIBUTE_BYTES / 2;
    return all;
  }

  Watchdog watchdog() {
    return watchdog;
  }

  /** Checks an event that has one or both of its instants, and adds it to its case. */
  void add(LoggedCase owner, Event event) {
    if (event.start == Event.NO_TIME) {
      event.start = event.end;
    } else if (event.end == Event.NO_TIME) {
      event.end = event.start;
    } else if (event.end < event.start) {
      throw findings.error(
          event.line, "The step " + Cells.shown(event.activity) + " ends before it starts.");
    } else if (event.end > event.start) {
      event.phase = Event.Phase.WHOLE;
    }
    owner.events.add(event);
    uncharged += EVENT_BYTES;
    if (++events % BATCH == 0) {
      watchdog.check();
      watchdog.charge(uncharged);
      uncharged = 0;
    }
  }

  /** Gives an event its attributes: names and values by turns. */
  void describe(LoggedCase owner, Event event, List<String> attributes) {
    List<String> shared = attributeLists.get(attributes);
    if (shared == null) {
      shared = List.copyOf(attributes);
      attributeLists.put(shared, shared);
      uncharged += ATTRIBUTE_BYTES * (1L + shared.size() / 2);
    }
    event.attributes = shared;
    for (int i = 0; i < shared.size(); i += 2) {
      offer(owner, shared.get(i), shared.get(i + 1), event, event.line);
    }
  }

  Set<List<String>> attributeLists() {
    return attributeLists.keySet();
  }

  void offer(LoggedCase owner, String attribute, String text, @Nullable Event event, long line) {
    int before = owner.attributes.size();
    owner.offer(attribute, text, event, line);
    if (owner.attributes.size() > before) {
      uncharged += ATTRIBUTE_BYTES + text.length();
    }
  }

  LoggedCase caseNamed(String id) {
    LoggedCase known = cases.get(id);
    if (known == null) {
      known = new LoggedCase();
      put(id, known);
    }
    return known;
  }

  void put(String id, LoggedCase logged) {
    cases.put(id, logged);
    uncharged += CASE_BYTES + id.length();
  }

  Map<String, LoggedCase> cases() {
    return cases;
  }

  long events() {
    return events;
  }

  List<String> costNames() {
    return costNames;
  }

  Set<String> activities() {
    return new TreeSet<>(activityAsWritten.values());
  }

  /** The activities before {@code map}. */
  Set<String> writtenActivities() {
    return activityAsWritten.keySet().stream().map(Cells::name).collect(Collectors.toSet());
  }

  Set<String> renamed() {
    return renaming.keySet();
  }

  List<String> lifecycles(Event.Phase phase) {
    return phases.keySet().stream().filter(written -> phases.get(written) == phase).toList();
  }
}

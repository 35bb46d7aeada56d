package org.wql.importer.log;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;

/**
 * The events that a reader has found, by case, before they are sorted and paired. What outgrows its
 * share of memory moves to a {@link CaseSpill}.
 */
final class EventLog implements Closeable {
  /** An event and its step. */
  static final long EVENT_BYTES = 160;

  static final long ATTRIBUTE_BYTES = 120;
  private static final long CASE_BYTES = 400;
  private static final long CHARGED_AT_ONCE = 1 << 19;
  private static final long MOST_HELD_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 6, 1 << 27);

  /** A batch's worth of held cases may have this much for each. */
  private static final long HELD_BYTES_PER_CASE = 10_000;

  private static final Pattern ROUNDED_ID = Pattern.compile("\\d([.,]\\d{1,10})?E\\+\\d\\d");

  private final Findings findings;
  private final Watchdog watchdog;
  private final LogAttributes attributes;
  private final long mostHeld;
  private final Map<String, String> renaming;
  private final Map<String, String> activityAsWritten = new HashMap<>();
  private final Map<String, Phase> phases = new LinkedHashMap<>();
  private final Map<String, LoggedCase> cases = new LinkedHashMap<>();
  private final Map<List<Object>, WrittenAttributes> attributeLists = new HashMap<>();
  private @Nullable CaseSpill spill;
  private long events;
  private long held;
  private long uncharged;

  EventLog(LogOptions options, LogAttributes attributes, Findings findings, Watchdog watchdog) {
    this.findings = findings;
    this.watchdog = watchdog;
    this.attributes = attributes;
    renaming = options.renaming();
    mostHeld = Math.min(MOST_HELD_BYTES, HELD_BYTES_PER_CASE * options.batchSize());
  }

  /** The activity's name after {@code map}; one string for all of its events. */
  String activity(String written) {
    String activity = activityAsWritten.get(written);
    if (activity == null) {
      watchdog.charge(CASE_BYTES + 2L * written.length());
      String name = Cells.name(written);
      activity = renaming.getOrDefault(name, name);
      activityAsWritten.put(written, activity);
    }
    return activity;
  }

  /** Gives an event its activity and its phase. */
  void name(Event event, String activity, String lifecycle) {
    event.activity = activity(activity);
    Phase phase = phases.get(lifecycle);
    if (phase == null) {
      watchdog.charge(ATTRIBUTE_BYTES + 2L * lifecycle.length());
      phase = Phase.of(lifecycle);
      phases.put(lifecycle, phase);
    }
    event.phase = phase;
    if (!renaming.isEmpty() && renaming.containsKey(Cells.name(activity))) {
      event.wording = activity.hashCode();
    }
    if (phase == Phase.PASSIVE || phase == Phase.UNKNOWN) {
      event.wording = 31 * event.wording + lifecycle.hashCode();
    }
  }

  LogAttributes attributes() {
    return attributes;
  }

  Watchdog watchdog() {
    return watchdog;
  }

  /** Adds an event to its case, with its attributes: names and values by turns. */
  void add(LoggedCase owner, Event event, List<Object> written) {
    if (!written.isEmpty()) {
      WrittenAttributes shared = attributeLists.get(written);
      if (shared == null) {
        shared = new WrittenAttributes(List.copyOf(written));
        attributeLists.put(shared.items(), shared);
        written.forEach(item -> uncharged += bytes(item) / 2);
        uncharged += 2 * ATTRIBUTE_BYTES;
      }
      shared.uses++;
      event.written = shared;
    }
    owner.events.add(event);
    events++;
    hold(EVENT_BYTES + (event.writtenCosts == null ? 0 : 80L * event.writtenCosts.length));
  }

  /** Gives a case an attribute of its own. */
  void offer(LoggedCase owner, String attribute, Object value, long line) {
    int before = owner.attributes.size();
    owner.offer(attribute, value, null, line);
    if (owner.attributes.size() > before) {
      hold(bytes(value));
    }
  }

  private static long bytes(Object value) {
    return ATTRIBUTE_BYTES + (value instanceof String text ? 2L * text.length() : 0);
  }

  private void hold(long bytes) {
    uncharged += bytes;
    if (uncharged > CHARGED_AT_ONCE) {
      watchdog.check();
      watchdog.charge(uncharged);
      held += uncharged;
      uncharged = 0;
    }
  }

  /** The case that is held under this name, or a new one. */
  LoggedCase caseNamed(String name, long line) {
    LoggedCase known = cases.get(name);
    if (known == null) {
      known = new LoggedCase();
      put(name, known, line);
    }
    return known;
  }

  void put(String name, LoggedCase logged, long line) {
    if (name.indexOf('+') > 0 && ROUNDED_ID.matcher(name).matches()) {
      findings.warn(
          line,
          "the case id looks like 4.5E+11. A spreadsheet has rounded it, so different cases may have"
              + " merged. Export the ids as text.");
    }
    logged.name = name;
    cases.put(name, logged);
    hold(CASE_BYTES + name.length());
  }

  boolean holds(String name) {
    return cases.containsKey(name);
  }

  /** A reader calls this where it holds no case, so that all of them can move to the disk. */
  void makeRoom() {
    if (held + uncharged > mostHeld) {
      survey();
      spillCases();
    }
  }

  private void spillCases() {
    if (spill == null) {
      spill = new CaseSpill(watchdog);
    }
    spill.write(cases.values());
    cases.clear();
    watchdog.charge(-held);
    held = 0;
    uncharged = 0;
  }

  private void survey() {
    for (LoggedCase logged : cases.values()) {
      logged.attributes.forEach((name, written) -> attributes.see(name, written.value(), 1));
    }
    for (WrittenAttributes list : attributeLists.values()) {
      for (int i = 0; i < list.size(); i++) {
        attributes.see(list.name(i), list.value(i), list.uses);
      }
    }
    attributeLists.clear();
  }

  /** Ends the reading, and gives each case once. The log lets go of a case as it gives it. */
  Iterator<LoggedCase> finish(boolean commaLikely) {
    survey();
    attributes.settle(commaLikely);
    if (spill != null) {
      spillCases();
      return spill.merged();
    }
    Deque<LoggedCase> remaining = new ArrayDeque<>(cases.values());
    cases.clear();
    return Stream.generate(remaining::remove).limit(remaining.size()).iterator();
  }

  long events() {
    return events;
  }

  Set<String> activities() {
    Set<String> activities = new TreeSet<>(activityAsWritten.values());
    activities.remove("");
    return activities;
  }

  /** The activities before {@code map}. */
  Set<String> writtenActivities() {
    return activityAsWritten.keySet().stream().map(Cells::name).collect(Collectors.toSet());
  }

  Map<String, String> renaming() {
    return renaming;
  }

  /** The lifecycles of these phases, as written. */
  List<String> lifecycles(Phase... wanted) {
    List<Phase> among = Arrays.asList(wanted);
    return phases.keySet().stream().filter(written -> among.contains(phases.get(written))).toList();
  }

  /**
   * Whether its lifecycles end steps. "Completed" among words such as "Queued" is a status like the
   * others, unless something is "Started" too.
   */
  boolean completesSteps() {
    List<String> ends = lifecycles(Phase.COMPLETE);
    return ends.stream().anyMatch(word -> Cells.folded(word).equals("complete"))
        || (!ends.isEmpty()
            && (lifecycles(Phase.UNKNOWN).isEmpty() || !lifecycles(Phase.START).isEmpty()));
  }

  @Override
  public void close() throws IOException {
    if (spill != null) {
      spill.close();
    }
  }
}

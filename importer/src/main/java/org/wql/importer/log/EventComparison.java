package org.wql.importer.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** How the events that a log has of a case relate to those that are stored. Both are in order. */
final class EventComparison {
  /** What makes two events the same. Their details count only where it is exact. */
  record Identity(String activity, Phase phase, long start, long end, List<?> details) {
    static Identity of(Event event, boolean exact) {
      return new Identity(
          event.activity,
          event.phase.completes() ? Phase.COMPLETE : event.phase,
          event.start,
          event.end,
          exact
              ? Arrays.asList(event.instance, event.wording, event.attributes, event.costs)
              : List.of());
    }
  }

  private record Beginning(String activity, long start) {}

  private final List<Event> stored;
  private final List<Event> logged;
  private final List<Event> fresh = new ArrayList<>();
  private final boolean exact;

  /**
   * Compares two lists.
   *
   * @param exact whether events that differ in their attributes or costs are different events
   */
  EventComparison(List<Event> stored, List<Event> logged, boolean exact) {
    this.stored = stored;
    this.logged = logged;
    this.exact = exact;
    Map<Identity, Integer> unmatched = new HashMap<>();
    stored.forEach(event -> unmatched.merge(Identity.of(event, exact), 1, Integer::sum));
    Predicate<Event> finished = finishedAmong(stored);
    for (Event event : logged) {
      if (unmatched.merge(Identity.of(event, exact), -1, Integer::sum) < 0
          && !finished.test(event)) {
        fresh.add(event);
      }
    }
  }

  /** Whether an event is a row with no end, for which these events have the finished row. */
  private static Predicate<Event> finishedAmong(List<Event> events) {
    Set<Beginning> finished = new HashSet<>();
    for (Event event : events) {
      if (event.phase.completes()) {
        finished.add(new Beginning(event.activity, event.start));
      }
    }
    return event ->
        event.phase == Phase.UNFINISHED
            && finished.contains(new Beginning(event.activity, event.start));
  }

  /** The log's events that are not stored. */
  List<Event> fresh() {
    return fresh;
  }

  /** Whether the log has every event that is stored. */
  boolean logHasAll() {
    Set<Identity> all = new HashSet<>();
    logged.forEach(event -> all.add(Identity.of(event, exact)));
    Predicate<Event> finished = finishedAmong(logged);
    return stored.stream()
        .allMatch(
            event ->
                event.phase == Phase.SPAN
                    || all.contains(Identity.of(event, exact))
                    || finished.test(event));
  }

  /**
   * Whether the log tells the case from its beginning: it starts with the stored first activity, or
   * has the stored times under other names.
   */
  boolean logRestarts(Map<String, String> renaming) {
    Event first = stored.stream().filter(e -> e.phase != Phase.SPAN).findFirst().orElse(null);
    if (first == null || logged.isEmpty()) {
      return first == null;
    }
    Event opening = logged.get(0);
    boolean sameActivity =
        opening.activity.equals(first.activity)
            || opening.activity.equals(renaming.get(first.activity));
    // The complete event of a first step that was only started does not begin the case again.
    boolean wholeStep = first.phase.completes() || first.phase == Phase.UNFINISHED;
    if (sameActivity && (wholeStep || opening.phase == first.phase)) {
      return true;
    }
    Set<Long> times = logged.stream().map(event -> event.start).collect(Collectors.toSet());
    return stored.get(stored.size() - 1).start > first.start
        && stored.stream().allMatch(event -> times.contains(event.start));
  }

  /** The stored and the fresh events, in order. */
  List<Event> union() {
    List<Event> all = new ArrayList<>(stored);
    all.removeIf(finishedAmong(fresh));
    all.addAll(fresh);
    all.sort(Event.BY_TIME);
    return all;
  }
}

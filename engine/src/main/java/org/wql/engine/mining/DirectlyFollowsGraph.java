package org.wql.engine.mining;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;
import org.wql.engine.replay.SpanAllocation;

/**
 * Counts which activity directly follows which. With memory, an activity is told apart by the set
 * of activities that the case has seen so far, this one included.
 */
final class DirectlyFollowsGraph {
  /** An activity, with the steps taken there and the ways on from there. */
  static final class ActivityNode {
    final String activity;
    final BitSet seen;
    final ObservedAmounts steps = new ObservedAmounts();
    final Map<String, Succession> successions = new HashMap<>(4);

    /** What closed cases spent between their last step, here, and their last event. */
    final ObservedAmounts endings = new ObservedAmounts();

    private ActivityNode(String activity, BitSet seen) {
      this.activity = activity;
      this.seen = seen;
    }

    int departures() {
      return endings.visits()
          + successions.values().stream().mapToInt(succession -> succession.waits().visits()).sum();
    }
  }

  record Succession(ActivityNode target, ObservedAmounts waits) {}

  private record ActivityKey(String activity, BitSet seen) {}

  private static final long SUCCESSION_BYTES = 600;

  private final boolean remembers;
  private final Watchdog watchdog;
  private final ActivityNode start = new ActivityNode("", new BitSet());
  private final Map<ActivityKey, ActivityNode> nodes = new LinkedHashMap<>();
  private final Map<String, Integer> bits = new HashMap<>();

  DirectlyFollowsGraph(Collection<CaseRecord> records, boolean remembers, Watchdog watchdog) {
    this.remembers = remembers;
    this.watchdog = watchdog;
    for (CaseRecord record : records) {
      watchdog.check();
      if (SpanAllocation.wasSeen(record)) {
        add(record.trace());
      }
    }
  }

  void add(Trace trace) {
    ActivityNode at = start;
    long ready = trace.start();
    for (Trace.Step step : trace.steps()) {
      Succession succession = at.successions.get(step.activity());
      if (succession == null) {
        watchdog.charge(SUCCESSION_BYTES);
        ActivityNode target =
            nodes.computeIfAbsent(
                key(at, step.activity()), k -> new ActivityNode(k.activity(), k.seen()));
        succession = new Succession(target, new ObservedAmounts());
        at.successions.put(step.activity(), succession);
      }
      long suspended = SpanAllocation.suspended(step, ready);
      succession.waits().add(SpanAllocation.waitFor(step, ready) + suspended, Map.of());
      at = succession.target();
      at.steps.add(SpanAllocation.length(step, ready) - suspended, step.costs());
      ready = Math.max(ready, step.end());
    }
    if (!trace.open()) {
      at.endings.add(Math.max(0, trace.end() - ready), Map.of());
    }
  }

  private ActivityKey key(ActivityNode before, String activity) {
    if (!remembers) {
      return new ActivityKey(activity, before.seen);
    }
    BitSet seen = (BitSet) before.seen.clone();
    seen.set(bit(activity));
    return new ActivityKey(activity, seen);
  }

  private int bit(String activity) {
    return bits.computeIfAbsent(activity, name -> bits.size());
  }

  /** Where every case is before its first step. */
  ActivityNode start() {
    return start;
  }

  Collection<ActivityNode> nodes() {
    return nodes.values();
  }

  /** The node of a case with these activities, if any case has been there by any way. */
  @Nullable ActivityNode after(List<String> activities) {
    BitSet seen = new BitSet();
    activities.forEach(activity -> seen.set(bit(activity)));
    return activities.isEmpty()
        ? start
        : nodes.get(new ActivityKey(activities.get(activities.size() - 1), seen));
  }

  /** The nodes from which cases were seen to go on to an end, or to one of these activities. */
  Set<ActivityNode> leadingOn(Set<String> activities) {
    Map<ActivityNode, List<ActivityNode>> before = new HashMap<>();
    Deque<ActivityNode> open = new ArrayDeque<>();
    for (ActivityNode node : Stream.concat(Stream.of(start), nodes.values().stream()).toList()) {
      node.successions
          .values()
          .forEach(
              succession ->
                  before.computeIfAbsent(succession.target(), key -> new ArrayList<>()).add(node));
      if (node.endings.visits() > 0 || activities.contains(node.activity)) {
        open.add(node);
      }
    }
    Set<ActivityNode> found = new HashSet<>();
    while (!open.isEmpty()) {
      ActivityNode node = open.remove();
      if (found.add(node)) {
        open.addAll(before.getOrDefault(node, List.of()));
      }
    }
    return found;
  }

  /** Where that activity would lead from a node, if any case has been there by any way. */
  @Nullable ActivityNode after(ActivityNode before, String activity) {
    return nodes.get(key(before, activity));
  }
}

package org.wql.importer.log;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Trace.Step;

/** Makes steps of a case's events: a start and a complete event are one step. */
final class Pairing {
  /** A step while it is being put together. */
  private static final class Pair {
    final Event first;
    @Nullable Event second;

    Pair(Event first) {
      this.first = first;
    }

    boolean lacksPartner(Event.Phase phase) {
      return second == null && first.phase == phase;
    }
  }

  private static final Comparator<Step> BY_TIME =
      Comparator.comparingLong(Step::start).thenComparingLong(Step::end);

  private final boolean everyEventIsStep;
  private final LogAttributes attributes;
  private final Findings findings;
  private long leftOut;

  Pairing(EventLog log, LogAttributes attributes, Findings findings) {
    this.attributes = attributes;
    this.findings = findings;
    everyEventIsStep = log.lifecycles(Event.Phase.COMPLETE).isEmpty();
  }

  /** The events that were part of no step. */
  long leftOut() {
    return leftOut;
  }

  /** The steps in the order of their starts, for events in the order of time. */
  List<Step> steps(List<Event> events) {
    List<Pair> pairs = new ArrayList<>(events.size());
    Map<String, Deque<Pair>> running = new HashMap<>();
    for (Event event : events) {
      if (everyEventIsStep || event.phase == Event.Phase.WHOLE) {
        pairs.add(new Pair(event));
      } else if (event.phase == Event.Phase.OTHER) {
        leftOut++;
        if (attributes.costs(event.costs, event.line).values().stream().anyMatch(x -> x != 0)) {
          findings.warn(event.line, "the event is part of no step, so its costs are left out.");
        }
      } else if (event.phase == Event.Phase.START) {
        Pair pair = new Pair(event);
        pairs.add(pair);
        running.computeIfAbsent(event.activity, key -> new ArrayDeque<>(2)).add(pair);
      } else {
        Pair started = takePartner(running.get(event.activity), event);
        if (started == null) {
          pairs.add(new Pair(event));
        } else {
          started.second = event;
        }
      }
    }
    if (running.values().stream().anyMatch(waiting -> !waiting.isEmpty())) {
      joinReversed(pairs);
    }
    List<Step> steps = new ArrayList<>(pairs.size());
    pairs.forEach(pair -> steps.add(step(pair)));
    steps.sort(BY_TIME);
    return steps;
  }

  /** The start with the same instance id, else the oldest that has none or whose id is no key. */
  private static @Nullable Pair takePartner(@Nullable Deque<Pair> waiting, Event complete) {
    if (waiting == null) {
      return null;
    }
    if (complete.instance != null) {
      for (Iterator<Pair> each = waiting.iterator(); each.hasNext(); ) {
        Pair pair = each.next();
        if (complete.instance.equals(pair.first.instance)) {
          each.remove();
          return pair;
        }
      }
    }
    Pair oldest = waiting.peek();
    return oldest != null && (complete.instance == null || oldest.first.instance == null)
        ? waiting.poll()
        : null;
  }

  /** A step of no length is still one step if its complete event was written first. */
  private static void joinReversed(List<Pair> pairs) {
    record Moment(String activity, long time, @Nullable String instance) {}
    Map<Moment, Pair> completed = new HashMap<>();
    Set<Pair> joined = new HashSet<>();
    for (Pair pair : pairs) {
      Moment moment = new Moment(pair.first.activity, pair.first.start, pair.first.instance);
      if (pair.lacksPartner(Event.Phase.COMPLETE)) {
        completed.put(moment, pair);
      } else if (pair.lacksPartner(Event.Phase.START)) {
        Pair partner = completed.remove(moment);
        if (partner != null) {
          partner.second = pair.first;
          joined.add(pair);
        }
      }
    }
    pairs.removeIf(joined::contains);
  }

  private Step step(Pair pair) {
    Event first = pair.first;
    Event second = pair.second;
    Map<String, Double> costs = attributes.costs(first.costs, first.line);
    if (second == null) {
      return new Step(first.activity, first.start, first.end, costs, attributes.of(first), 0);
    }
    Map<String, Double> later = attributes.costs(second.costs, second.line);
    if (costs.isEmpty()) {
      costs = later;
    } else if (costs.equals(later)) {
      if (costs.values().stream().anyMatch(amount -> amount != 0)) {
        findings.warn(
            second.line, "a step's start and complete repeat its costs. They count once.");
      }
    } else {
      Map<String, Double> sum = new HashMap<>(costs);
      later.forEach((name, amount) -> sum.merge(name, amount, Double::sum));
      costs = sum;
    }
    Map<String, Object> both = attributes.of(second);
    if (!both.keySet().containsAll(attributes.of(first).keySet())) {
      both = new HashMap<>(attributes.of(first));
      both.putAll(attributes.of(second));
    }
    return new Step(first.activity, first.start, second.end, costs, both, 0);
  }
}

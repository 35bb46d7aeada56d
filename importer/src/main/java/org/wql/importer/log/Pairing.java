package org.wql.importer.log;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.Trace;

/** Makes steps of a case's events: a start and a complete event are one step. */
final class Pairing {
  /** A step while it is being put together. */
  private static final class Pair {
    final Event first;
    List<Event> interruptions = List.of();
    @Nullable Event second;
    long end;
    long suspended;
    boolean isSuspended;

    Pair(Event first) {
      this.first = first;
      end = first.end;
    }

    /** Lets it last until one more of its events. */
    void reach(Event event) {
      suspended += isSuspended ? event.end - end : 0;
      end = event.end;
      isSuspended = event.phase == Phase.SUSPEND;
    }

    boolean lacksPartner(Phase phase) {
      return second == null && first.phase == phase && interruptions.isEmpty();
    }
  }

  private static final Comparator<Pair> BY_TIME =
      (one, other) ->
          one.first.start != other.first.start
              ? Long.compare(one.first.start, other.first.start)
              : Long.compare(one.end, other.end);

  private final Findings findings;
  private final Map<String, Deque<Pair>> running = new HashMap<>();
  private long leftOut;

  Pairing(Findings findings) {
    this.findings = findings;
  }

  /** The events that were part of no step. */
  long leftOut() {
    return leftOut;
  }

  /**
   * The steps in the order of their starts, for events in the order of time. Each event is told its
   * step.
   */
  List<Trace.Step> steps(List<Event> events, boolean everyEventIsStep) {
    List<Pair> pairs = new ArrayList<>(events.size());
    running.clear();
    for (Event event : events) {
      event.step = Event.NO_STEP;
      event.bearsCosts = false;
      if (event.phase == Phase.SPAN || event.phase == Phase.CUT) {
        continue;
      }
      if (everyEventIsStep) {
        pairs.add(new Pair(event));
      } else if (!place(event, pairs)) {
        leftOut++;
        warnOfCosts(event);
      }
    }
    if (running.values().stream().anyMatch(waiting -> !waiting.isEmpty())) {
      joinReversed(pairs);
    }
    pairs.sort(BY_TIME);
    List<Trace.Step> steps = new ArrayList<>(pairs.size());
    pairs.forEach(pair -> steps.add(step(pair, steps.size())));
    return steps;
  }

  private void warnOfCosts(Event event) {
    if (!event.costs.isEmpty() && event.costs.values().stream().anyMatch(amount -> amount != 0)) {
      findings.warn(event.line, "the event is no step's start or end, so its costs are left out.");
    }
  }

  /** False if the event is part of no step. */
  private boolean place(Event event, List<Pair> pairs) {
    switch (event.phase) {
      case WHOLE, UNFINISHED -> pairs.add(new Pair(event));
      case START -> {
        Pair pair = new Pair(event);
        pairs.add(pair);
        running.computeIfAbsent(event.activity, key -> new ArrayDeque<>(2)).add(pair);
      }
      case COMPLETE, UNSTATED -> {
        if (!finish(event)) {
          pairs.add(new Pair(event));
        }
      }
      case ABORT -> {
        return finish(event);
      }
      case SUSPEND, RESUME -> {
        return interrupt(event);
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean finish(Event event) {
    Pair pair = partner(event, any -> true);
    if (pair != null) {
      Objects.requireNonNull(running.get(event.activity)).remove(pair);
      pair.second = event;
      pair.reach(event);
    }
    return pair != null;
  }

  private boolean interrupt(Event event) {
    Pair pair = partner(event, each -> each.isSuspended == (event.phase == Phase.RESUME));
    if (pair != null) {
      if (pair.interruptions.isEmpty()) {
        pair.interruptions = new ArrayList<>();
      }
      pair.interruptions.add(event);
      pair.reach(event);
      warnOfCosts(event);
    }
    return pair != null;
  }

  /** The start with the same instance id, else the oldest that has none or whose id is no key. */
  private @Nullable Pair partner(Event event, Predicate<Pair> eligible) {
    Deque<Pair> waiting = running.get(event.activity);
    if (waiting == null) {
      return null;
    }
    Pair oldest = null;
    for (Pair pair : waiting) {
      if (!eligible.test(pair)) {
        continue;
      } else if (event.instance == null || event.instance.equals(pair.first.instance)) {
        return pair;
      }
      oldest = oldest == null ? pair : oldest;
    }
    return oldest != null && oldest.first.instance == null ? oldest : null;
  }

  /** A step of no length is still one step if its complete event was written first. */
  private static void joinReversed(List<Pair> pairs) {
    record Moment(String activity, long time, @Nullable String instance) {}
    Map<Moment, Pair> completed = new HashMap<>();
    Set<Pair> joined = new HashSet<>();
    for (Pair pair : pairs) {
      Moment moment = new Moment(pair.first.activity, pair.first.start, pair.first.instance);
      if (pair.lacksPartner(Phase.COMPLETE)) {
        completed.put(moment, pair);
      } else if (pair.lacksPartner(Phase.START)) {
        Pair partner = completed.remove(moment);
        if (partner != null) {
          partner.second = pair.first;
          joined.add(pair);
        }
      }
    }
    pairs.removeIf(joined::contains);
  }

  private Trace.Step step(Pair pair, int position) {
    Event first = pair.first;
    Event second = pair.second;
    first.step = position;
    pair.interruptions.forEach(event -> event.step = position);
    Map<String, Object> attributes = first.attributes;
    if (second == null) {
      first.bearsCosts = true;
    } else {
      second.step = position;
      second.bearsCosts = true;
      attributes = attributes(first.attributes, second.attributes);
    }
    Map<String, Double> costs = second == null ? first.costs : costs(first, second);
    return new Trace.Step(first.activity, first.start, pair.end, costs, attributes, pair.suspended);
  }

  private static Map<String, Object> attributes(
      Map<String, Object> earlier, Map<String, Object> later) {
    if (later.equals(earlier) || later.keySet().containsAll(earlier.keySet())) {
      return later;
    }
    Map<String, Object> both = new HashMap<>(earlier);
    both.putAll(later);
    return both;
  }

  private Map<String, Double> costs(Event first, Event second) {
    if (first.costs.isEmpty()) {
      return second.costs;
    } else if (first.costs.equals(second.costs)) {
      if (first.costs.values().stream().anyMatch(amount -> amount != 0)) {
        findings.warn(
            Math.max(first.line, second.line),
            "a step's start and complete repeat its costs. They count once.");
      }
      return first.costs;
    }
    Map<String, Double> sum = new HashMap<>(first.costs);
    second.costs.forEach((name, amount) -> sum.merge(name, amount, Double::sum));
    return sum;
  }
}

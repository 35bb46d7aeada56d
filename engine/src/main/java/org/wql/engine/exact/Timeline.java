package org.wql.engine.exact;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Fate;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.compile.Strand;
import org.wql.engine.numbers.Discrete;

/** One region's runs, swept through time in whole ticks, so that it can be cut at any moment. */
final class Timeline {
  static final long NEVER = Long.MAX_VALUE;

  /** Runs that started a lasting step at one moment, with that step's visit already charged. */
  private record Flight(long start, Weight weight) {}

  /** The probability of what has yet to happen. */
  record Outlook(double exit, double completion, double noExitYet) {}

  private final Races races;
  private final Weights weights;
  private final Net net;
  private final Chain chain;
  private final double[] towardsExit;
  private final double[] towardsCompletion;
  private final double[] peak;

  /** By start time, then by node, latest in postorder first, which is the order of the flow. */
  private final NavigableMap<Long, NavigableMap<Integer, Weight>> pending = new TreeMap<>();

  private final Map<Integer, NavigableMap<Long, Flight>> flights = new TreeMap<>();
  private final Map<Long, Map<Ending, Weight>> ends = new HashMap<>();
  private final NavigableMap<Long, Map<Counts, Weight>> completedBy = new TreeMap<>();
  private double completed;
  private double stuck;
  private double neglected;

  Timeline(Races races, Chain chain) {
    this.races = races;
    this.chain = chain;
    weights = races.weights();
    net = races.chains().net();
    towardsExit = chain.towardsAny(Ending::isExit);
    towardsCompletion = chain.towardsAny(ending -> !ending.isExit());
    peak = new double[chain.size()];
    schedule(Strand.OPENING, chain.start(), weights.one());
  }

  long nextTime() {
    return pending.isEmpty() ? NEVER : pending.firstKey();
  }

  int backlog() {
    return pending.size();
  }

  double neglected() {
    return neglected;
  }

  /** Starts every step that starts at or before the given time. */
  void advanceThrough(long time) {
    while (nextTime() <= time) {
      long now = nextTime();
      NavigableMap<Integer, Weight> due = pending.firstEntry().getValue();
      while (!due.isEmpty()) {
        Map.Entry<Integer, Weight> next = due.pollLastEntry();
        int node = next.getKey();
        double probability = next.getValue().probability();
        peak[node] = Math.max(peak[node], probability);
        if (probability < peak[node] * races.chains().negligible()) {
          neglected += probability;
        } else {
          start(node, now, next.getValue());
        }
      }
      pending.remove(now);
    }
  }

  private void schedule(long time, int node, Weight weight) {
    races.effort().spend(1 + weight.rows().size() / 32);
    races.effort().keep(time > nextTime() ? weight.bytes() : 0);
    weights.collect(pending.computeIfAbsent(time, key -> new TreeMap<>()), node, weight);
  }

  private void start(int node, long now, Weight before) {
    Step step = chain.spot(node).step();
    switch (step.kind()) {
      case END -> end(chain.ending(node), now, before);
      case PARALLEL -> startBlock(node, now, before);
      case STUCK -> {
        stuck += before.probability();
        takeOff(node, now, before);
      }
      default -> startStep(node, now, weights.both(before, weights.starting(step)));
    }
  }

  private void end(Ending ending, long now, Weight weight) {
    races.effort().keep(2 * weight.bytes());
    weights.collect(ends.computeIfAbsent(now, key -> new LinkedHashMap<>()), ending, weight);
    if (!ending.isExit()) {
      Map<Counts, Weight> sofar = new LinkedHashMap<>(completedThrough(now));
      weights.collect(sofar, ending.counts(), weight);
      completedBy.put(now, sofar);
      completed += weight.probability();
    }
  }

  private void startStep(int node, long now, Weight started) {
    Step step = chain.spot(node).step();
    Discrete durations = races.durations(step);
    long finish = now;
    for (int i = 0; i < durations.size(); i++) {
      finish = step.finish(now, net.ticks().of(durations.value(i)));
      Weight done =
          weights.spending(
              started, step, step.isOffClock() ? step.time().mean() : durations.value(i));
      for (int move = chain.links().first()[node]; move < chain.links().first()[node + 1]; move++) {
        schedule(
            finish,
            chain.links().target()[move],
            done.scaled(durations.probability(i) * chain.links().probability()[move]));
      }
    }
    if (finish > now) {
      takeOff(node, now, started);
    }
  }

  private void startBlock(int node, long now, Weight before) {
    Spot block = chain.spot(node);
    if (block.step().isOffClock()) {
      races
          .offClock(block)
          .forEach((ending, inside) -> leaveBlock(node, ending, now, weights.both(before, inside)));
      return;
    }
    Race race = races.whole(block);
    for (Race.Event event : race.events()) {
      Weight done =
          weights.spending(
              weights.both(before, event.weight()),
              block.step(),
              net.ticks().value((double) event.time()));
      leaveBlock(node, event.ending(), block.step().finish(now, event.time()), done);
    }
    stuck += before.probability() * races.chains().block(block).failure();
    neglected += before.probability() * race.neglected();
    takeOff(node, now, before);
  }

  private void leaveBlock(int node, Ending ending, long time, Weight weight) {
    int next = after(node, ending);
    if (next < 0) {
      neglected += weight.probability();
    } else {
      schedule(time, next, weight);
    }
  }

  /** The node after a block's ending; negative if that ending was too improbable to be listed. */
  private int after(int node, Ending ending) {
    int move = chain.links().first()[node];
    for (Ending listed : races.chains().block(chain.spot(node)).endings().keySet()) {
      if (listed.equals(ending)) {
        return chain.links().target()[move];
      }
      move++;
    }
    return -1;
  }

  private void takeOff(int node, long now, Weight weight) {
    races.effort().keep(weight.bytes());
    flights
        .computeIfAbsent(node, key -> new TreeMap<>())
        .merge(
            now,
            new Flight(now, weight),
            (one, other) -> new Flight(now, weights.either(one.weight(), other.weight())));
  }

  Map<Ending, Weight> endsAt(long time) {
    return ends.getOrDefault(time, Map.of());
  }

  /** The whole runs that completed at or before a time that the sweep has passed. */
  Map<Counts, Weight> completedThrough(long time) {
    Map.Entry<Long, Map<Counts, Weight>> last = completedBy.floorEntry(time);
    return last == null ? Map.of() : last.getValue();
  }

  /** The runs that did not exit before a time, as a cut at that time leaves them. */
  Map<Fate, Weight> cutAt(long time) {
    advanceThrough(time - 1);
    Map<Fate, Weight> cut = new LinkedHashMap<>();
    completedThrough(time - 1).forEach((counts, weight) -> cut.put(Fate.done(counts), weight));
    flights.forEach(
        (node, started) -> {
          for (Flight flight : started.headMap(time, false).descendingMap().values()) {
            races.effort().spend(1);
            long elapsed = time - Math.max(0, flight.start());
            Step step = chain.spot(node).step();
            Map<Fate, Weight> fates =
                step.kind() == Step.Kind.PARALLEL
                    ? cutBlock(node, elapsed)
                    : cutStep(node, elapsed);
            if (fates.isEmpty()) {
              // Whatever started earlier is over too.
              break;
            }
            Weight sofar =
                weights.spending(flight.weight(), step, net.ticks().value((double) elapsed));
            fates.forEach(
                (fate, inside) -> weights.collect(cut, fate, weights.both(sofar, inside)));
          }
        });
    return cut;
  }

  private Map<Fate, Weight> cutStep(int node, long elapsed) {
    Spot spot = chain.spot(node);
    Counts kept = spot.step().strand().outliving(net.counted(spot));
    if (spot.step().kind() == Step.Kind.STUCK) {
      return Map.of(Fate.running(kept), weights.one());
    }
    Map<Fate, Weight> fates = new LinkedHashMap<>();
    Discrete durations = races.durations(spot.step());
    double lasting = 0;
    for (int i = durations.size() - 1;
        i >= 0 && net.ticks().of(durations.value(i)) >= elapsed;
        i--) {
      races.effort().spend(1);
      if (net.ticks().of(durations.value(i)) > elapsed) {
        lasting += durations.probability(i);
        continue;
      }
      for (int move = chain.links().first()[node]; move < chain.links().first()[node + 1]; move++) {
        goOn(
            chain.links().target()[move],
            kept,
            weights.one().scaled(durations.probability(i) * chain.links().probability()[move]),
            fates);
      }
    }
    weights.collect(fates, Fate.running(kept), weights.one().scaled(lasting));
    return fates;
  }

  private Map<Fate, Weight> cutBlock(int node, long elapsed) {
    Spot block = chain.spot(node);
    Map<Fate, Weight> fates = new LinkedHashMap<>();
    races
        .whole(block)
        .cutAt(elapsed)
        .forEach(
            (inner, weight) -> {
              Counts kept = block.step().strand().outliving(net.replaceInside(block, inner.kept()));
              int next =
                  inner.way() == Fate.RUNNING
                      ? -1
                      : after(node, new Ending(inner.way(), inner.after()));
              if (next < 0) {
                weights.collect(fates, Fate.running(kept), weight);
              } else {
                goOn(next, kept, weight, fates);
              }
            });
    return fates;
  }

  private void goOn(int node, Counts kept, Weight weight, Map<Fate, Weight> fates) {
    races
        .chains()
        .races()
        .instants(chain)
        .from(node, kept)
        .forEach((fate, chance) -> weights.collect(fates, fate, weight.scaled(chance)));
  }

  Outlook outlook() {
    double exit = 0;
    double completion = 0;
    double underWay = 0;
    for (Map<Integer, Weight> due : pending.values()) {
      for (Map.Entry<Integer, Weight> each : due.entrySet()) {
        double probability = each.getValue().probability();
        exit += probability * towardsExit[each.getKey()];
        completion += probability * towardsCompletion[each.getKey()];
        underWay += probability;
      }
    }
    return new Outlook(exit, completion, underWay + completed + stuck);
  }
}

package org.wql.engine.exact;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ControlThread;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.PreemptionOutcome;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.numbers.DiscreteDistribution;

/**
 * The transient analysis of one region as a semi-Markov process in discrete time: probability flows
 * forward from step to step in order of time, and runs that start a step together are merged. It
 * costs one entry for each step and each time at which that can start.
 */
final class TransientAnalysis {
  static final long NEVER = Long.MAX_VALUE;

  /** Runs that started a lasting step at one moment, with that step's visit already charged. */
  private record StartedStep(long start, RunMeasure weight) {}

  /** The probability of what has yet to happen. */
  record RemainingMass(double exit, double completion, double noExitYet) {}

  private final RaceAnalyses races;
  private final RunMeasures weights;
  private final BlockNet net;
  private final AbsorbingChain chain;
  private final double[] towardsExit;
  private final double[] towardsCompletion;
  private final double[] peak;

  /** By start time, then by node, latest in postorder first, which is the order of the flow. */
  private final NavigableMap<Long, NavigableMap<Integer, RunMeasure>> pending = new TreeMap<>();

  private final Map<Integer, NavigableMap<Long, StartedStep>> startedSteps = new TreeMap<>();
  private final Map<Long, Map<ExitOutcome, RunMeasure>> ends = new HashMap<>();
  private final NavigableMap<Long, Map<VisitCounts, RunMeasure>> completedBy = new TreeMap<>();
  private double completed;
  private double stuck;
  private double neglected;

  TransientAnalysis(RaceAnalyses races, AbsorbingChain chain) {
    this.races = races;
    this.chain = chain;
    weights = races.weights();
    net = races.chains().net();
    towardsExit = chain.towardsAny(ExitOutcome::isExit);
    towardsCompletion = chain.towardsAny(ending -> !ending.isExit());
    peak = new double[chain.size()];
    schedule(ControlThread.OPENING, chain.start(), weights.one());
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
      NavigableMap<Integer, RunMeasure> due = pending.firstEntry().getValue();
      while (!due.isEmpty()) {
        Map.Entry<Integer, RunMeasure> next = due.pollLastEntry();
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

  private void schedule(long time, int node, RunMeasure weight) {
    races.budget().spend(1 + weight.rows().size() / 32);
    races.budget().keep(time > nextTime() ? weight.bytes() : 0);
    weights.collect(pending.computeIfAbsent(time, key -> new TreeMap<>()), node, weight);
  }

  private void start(int node, long now, RunMeasure before) {
    BlockStep step = chain.chainState(node).step();
    switch (step.kind()) {
      case END -> end(chain.ending(node), now, before);
      case PARALLEL -> startBlock(node, now, before);
      case STUCK -> {
        stuck += before.probability();
        recordStart(node, now, before);
      }
      default -> startStep(node, now, weights.both(before, weights.starting(step)));
    }
  }

  private void end(ExitOutcome ending, long now, RunMeasure weight) {
    races.budget().keep(2 * weight.bytes());
    weights.collect(ends.computeIfAbsent(now, key -> new LinkedHashMap<>()), ending, weight);
    if (!ending.isExit()) {
      Map<VisitCounts, RunMeasure> soFar = new LinkedHashMap<>(completedThrough(now));
      weights.collect(soFar, ending.counts(), weight);
      completedBy.put(now, soFar);
      completed += weight.probability();
    }
  }

  private void startStep(int node, long now, RunMeasure started) {
    BlockStep step = chain.chainState(node).step();
    DiscreteDistribution durations = races.durations(step);
    long finish = now;
    for (int i = 0; i < durations.size(); i++) {
      finish = step.finish(now, net.ticks().of(durations.value(i)));
      RunMeasure done =
          weights.spending(
              started, step, step.isOffClock() ? step.time().mean() : durations.value(i));
      for (int move = chain.matrix().first()[node];
          move < chain.matrix().first()[node + 1];
          move++) {
        schedule(
            finish,
            chain.matrix().target()[move],
            done.scaled(durations.probability(i) * chain.matrix().probability()[move]));
      }
    }
    if (finish > now) {
      recordStart(node, now, started);
    }
  }

  private void startBlock(int node, long now, RunMeasure before) {
    ChainState block = chain.chainState(node);
    if (block.step().isOffClock()) {
      races
          .offClock(block)
          .forEach((ending, inside) -> leaveBlock(node, ending, now, weights.both(before, inside)));
      return;
    }
    RaceAnalysis race = races.whole(block);
    for (RaceAnalysis.Event event : race.events()) {
      RunMeasure done =
          weights.spending(
              weights.both(before, event.weight()),
              block.step(),
              net.ticks().value((double) event.time()));
      leaveBlock(node, event.ending(), block.step().finish(now, event.time()), done);
    }
    stuck += before.probability() * races.chains().block(block).failure();
    neglected += before.probability() * race.neglected();
    recordStart(node, now, before);
  }

  private void leaveBlock(int node, ExitOutcome ending, long time, RunMeasure weight) {
    int next = after(node, ending);
    if (next < 0) {
      neglected += weight.probability();
    } else {
      schedule(time, next, weight);
    }
  }

  /** The node after a block's ending; negative if that ending was too improbable to be listed. */
  private int after(int node, ExitOutcome ending) {
    int move = chain.matrix().first()[node];
    for (ExitOutcome listed : races.chains().block(chain.chainState(node)).endings().keySet()) {
      if (listed.equals(ending)) {
        return chain.matrix().target()[move];
      }
      move++;
    }
    return -1;
  }

  private void recordStart(int node, long now, RunMeasure weight) {
    races.budget().keep(weight.bytes());
    startedSteps
        .computeIfAbsent(node, key -> new TreeMap<>())
        .merge(
            now,
            new StartedStep(now, weight),
            (one, other) -> new StartedStep(now, weights.either(one.weight(), other.weight())));
  }

  Map<ExitOutcome, RunMeasure> endsAt(long time) {
    return ends.getOrDefault(time, Map.of());
  }

  /** The whole runs that completed at or before a time that the sweep has passed. */
  Map<VisitCounts, RunMeasure> completedThrough(long time) {
    Map.Entry<Long, Map<VisitCounts, RunMeasure>> last = completedBy.floorEntry(time);
    return last == null ? Map.of() : last.getValue();
  }

  /** The runs that did not exit before a time, as a cut at that time leaves them. */
  Map<PreemptionOutcome, RunMeasure> cutAt(long time) {
    advanceThrough(time - 1);
    Map<PreemptionOutcome, RunMeasure> cut = new LinkedHashMap<>();
    completedThrough(time - 1)
        .forEach((counts, weight) -> cut.put(PreemptionOutcome.done(counts), weight));
    startedSteps.forEach(
        (node, started) -> {
          for (StartedStep startedStep : started.headMap(time, false).descendingMap().values()) {
            races.budget().spend(1);
            long elapsed = time - Math.max(0, startedStep.start());
            BlockStep step = chain.chainState(node).step();
            Map<PreemptionOutcome, RunMeasure> preemptions =
                step.kind() == BlockStep.StepKind.PARALLEL
                    ? cutBlock(node, elapsed)
                    : cutStep(node, elapsed);
            if (preemptions.isEmpty()) {
              // Whatever started earlier is over too.
              break;
            }
            RunMeasure soFar =
                weights.spending(startedStep.weight(), step, net.ticks().value((double) elapsed));
            preemptions.forEach(
                (preemption, inside) ->
                    weights.collect(cut, preemption, weights.both(soFar, inside)));
          }
        });
    return cut;
  }

  private Map<PreemptionOutcome, RunMeasure> cutStep(int node, long elapsed) {
    ChainState chainState = chain.chainState(node);
    VisitCounts kept = chainState.step().thread().outliving(net.counted(chainState));
    if (chainState.step().kind() == BlockStep.StepKind.STUCK) {
      return Map.of(PreemptionOutcome.running(kept), weights.one());
    }
    Map<PreemptionOutcome, RunMeasure> preemptions = new LinkedHashMap<>();
    DiscreteDistribution durations = races.durations(chainState.step());
    double lasting = 0;
    for (int i = durations.size() - 1;
        i >= 0 && net.ticks().of(durations.value(i)) >= elapsed;
        i--) {
      races.budget().spend(1);
      if (net.ticks().of(durations.value(i)) > elapsed) {
        lasting += durations.probability(i);
        continue;
      }
      for (int move = chain.matrix().first()[node];
          move < chain.matrix().first()[node + 1];
          move++) {
        goOn(
            chain.matrix().target()[move],
            kept,
            weights.one().scaled(durations.probability(i) * chain.matrix().probability()[move]),
            preemptions);
      }
    }
    weights.collect(preemptions, PreemptionOutcome.running(kept), weights.one().scaled(lasting));
    return preemptions;
  }

  private Map<PreemptionOutcome, RunMeasure> cutBlock(int node, long elapsed) {
    ChainState block = chain.chainState(node);
    Map<PreemptionOutcome, RunMeasure> preemptions = new LinkedHashMap<>();
    races
        .whole(block)
        .cutAt(elapsed)
        .forEach(
            (inner, weight) -> {
              VisitCounts kept =
                  block.step().thread().outliving(net.replaceInside(block, inner.kept()));
              int next =
                  inner.way() == PreemptionOutcome.RUNNING
                      ? -1
                      : after(node, new ExitOutcome(inner.way(), inner.after()));
              if (next < 0) {
                weights.collect(preemptions, PreemptionOutcome.running(kept), weight);
              } else {
                goOn(next, kept, weight, preemptions);
              }
            });
    return preemptions;
  }

  private void goOn(
      int node,
      VisitCounts kept,
      RunMeasure weight,
      Map<PreemptionOutcome, RunMeasure> preemptions) {
    races
        .chains()
        .races()
        .instants(chain)
        .from(node, kept)
        .forEach(
            (preemption, chance) ->
                weights.collect(preemptions, preemption, weight.scaled(chance)));
  }

  RemainingMass remainingMass() {
    double exit = 0;
    double completion = 0;
    double underWay = 0;
    for (Map<Integer, RunMeasure> due : pending.values()) {
      for (Map.Entry<Integer, RunMeasure> each : due.entrySet()) {
        double probability = each.getValue().probability();
        exit += probability * towardsExit[each.getKey()];
        completion += probability * towardsCompletion[each.getKey()];
        underWay += probability;
      }
    }
    return new RemainingMass(exit, completion, underWay + completed + stuck);
  }
}

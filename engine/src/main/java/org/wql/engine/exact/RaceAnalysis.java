package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.ParallelBlock;
import org.wql.engine.blocks.PreemptionOutcome;
import org.wql.engine.blocks.VisitCounts;

/**
 * A race between regions whose times are lists of values: when and how it ends, and what the losers
 * have done by then. The regions are independent, so each has a {@link TransientAnalysis} of its
 * own, and their results are multiplied at each time at which one can end.
 */
final class RaceAnalysis {
  /** Runs of the block that end at one moment in one way. */
  record Event(long time, ExitOutcome ending, RunMeasure weight) {}

  private final RunMeasures weights;
  private final WorkBudget budget;
  private final List<TransientAnalysis> regions = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private final Map<Long, Map<PreemptionOutcome, RunMeasure>> cuts = new HashMap<>();
  private final double neglected;

  /**
   * @param completions whether the events include those in which all regions complete
   */
  RaceAnalysis(RaceAnalyses races, ChainState block, boolean completions) {
    weights = races.weights();
    budget = races.budget();
    races
        .chains()
        .regions(block)
        .forEach(chain -> regions.add(new TransientAnalysis(races, chain)));
    double remaining = 1;
    int sinceLastLook = 0;
    while (remaining > races.chains().negligible()) {
      long now = regions.stream().mapToLong(TransientAnalysis::nextTime).min().orElseThrow();
      if (now == TransientAnalysis.NEVER) {
        remaining = 0;
        break;
      }
      regions.forEach(region -> region.advanceThrough(now));
      Map<ExitOutcome, RunMeasure> ending = new LinkedHashMap<>();
      addExits(now, ending);
      if (completions) {
        addCompletions(now, ending);
      }
      ending.forEach((way, weight) -> events.add(new Event(now, way, weight)));
      keep(ending.values());
      // Looking ahead costs as much as there is ahead, so it is done that rarely.
      if (++sinceLastLook * 8 >= regions.stream().mapToInt(TransientAnalysis::backlog).sum()) {
        sinceLastLook = 0;
        remaining = remaining(completions);
      }
    }
    neglected = remaining + regions.stream().mapToDouble(TransientAnalysis::neglected).sum();
  }

  private void keep(Collection<RunMeasure> kept) {
    kept.forEach(weight -> budget.keep(weight.bytes()));
  }

  /** At least the probability of the events that are still to come. */
  private double remaining(boolean completions) {
    double ending = 0;
    double noExitYet = 1;
    for (TransientAnalysis region : regions) {
      TransientAnalysis.RemainingMass remainingMass = region.remainingMass();
      ending =
          ending * remainingMass.noExitYet()
              + noExitYet * (remainingMass.exit() + (completions ? remainingMass.completion() : 0));
      noExitYet *= remainingMass.noExitYet();
    }
    return ending;
  }

  private void addExits(long now, Map<ExitOutcome, RunMeasure> ending) {
    for (int winner = 0; winner < regions.size(); winner++) {
      Map<ExitOutcome, RunMeasure> exits = new LinkedHashMap<>(regions.get(winner).endsAt(now));
      exits.keySet().removeIf(way -> !way.isExit());
      for (int other = 0; other < regions.size() && !exits.isEmpty(); other++) {
        if (other != winner) {
          exits =
              weights.pairs(
                  exits,
                  beaten(other, now, other < winner),
                  (exit, cut) -> new ExitOutcome(exit.way(), exit.counts().and(cut.counts())));
        }
      }
      exits.forEach((way, weight) -> weights.collect(ending, way, weight));
    }
  }

  /** The runs of a region that lose against an exit, by the counts that they keep. */
  private Map<ExitOutcome, RunMeasure> beaten(int region, long now, boolean winsTies) {
    Map<ExitOutcome, RunMeasure> beaten = new LinkedHashMap<>();
    regions
        .get(region)
        .cutAt(now)
        .forEach(
            (preemption, weight) -> {
              if (!(winsTies && preemption.exits())) {
                weights.collect(
                    beaten, new ExitOutcome(ParallelBlock.COMPLETION, preemption.kept()), weight);
              }
            });
    return beaten;
  }

  /** Counts each completion once, at the first region that completes at this very moment. */
  private void addCompletions(long now, Map<ExitOutcome, RunMeasure> ending) {
    for (int first = 0; first < regions.size(); first++) {
      Map<VisitCounts, RunMeasure> all = new LinkedHashMap<>();
      for (Map.Entry<ExitOutcome, RunMeasure> end : regions.get(first).endsAt(now).entrySet()) {
        if (!end.getKey().isExit()) {
          all.put(end.getKey().counts(), end.getValue());
        }
      }
      for (int other = 0; other < regions.size() && !all.isEmpty(); other++) {
        if (other != first) {
          all =
              weights.pairs(
                  all,
                  regions.get(other).completedThrough(other < first ? now - 1 : now),
                  VisitCounts::and);
        }
      }
      all.forEach(
          (counts, weight) ->
              weights.collect(ending, new ExitOutcome(ParallelBlock.COMPLETION, counts), weight));
    }
  }

  /** In the order of time. */
  List<Event> events() {
    return events;
  }

  double neglected() {
    return neglected;
  }

  /** The runs that have not ended before a time, as a cut from outside leaves them. */
  Map<PreemptionOutcome, RunMeasure> cutAt(long time) {
    Map<PreemptionOutcome, RunMeasure> cut = cuts.get(time);
    if (cut == null) {
      cut = new LinkedHashMap<>(regions.get(0).cutAt(time));
      for (TransientAnalysis region : regions.subList(1, regions.size())) {
        cut = weights.pairs(cut, region.cutAt(time), PreemptionOutcome::beside);
      }
      cut.keySet().removeIf(preemption -> preemption.way() == PreemptionOutcome.DONE);
      keep(cut.values());
      cuts.put(time, cut);
    }
    return cut;
  }
}

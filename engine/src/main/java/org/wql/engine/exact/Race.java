package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.compile.Block;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Fate;
import org.wql.engine.compile.Spot;
import org.wql.engine.solution.Effort;

/** A block's regions, swept through time side by side: when it ends, and what each cut leaves. */
final class Race {
  /** Runs of the block that end at one moment in one way. */
  record Event(long time, Ending ending, Weight weight) {}

  private final Weights weights;
  private final Effort effort;
  private final List<Timeline> regions = new ArrayList<>();
  private final List<Event> events = new ArrayList<>();
  private final Map<Long, Map<Fate, Weight>> cuts = new HashMap<>();
  private final double neglected;

  /**
   * @param completions whether the events include those in which all regions complete
   */
  Race(Races races, Spot block, boolean completions) {
    weights = races.weights();
    effort = races.effort();
    races.chains().regions(block).forEach(chain -> regions.add(new Timeline(races, chain)));
    double remaining = 1;
    int sinceLastLook = 0;
    while (remaining > races.chains().negligible()) {
      long now = regions.stream().mapToLong(Timeline::nextTime).min().orElseThrow();
      if (now == Timeline.NEVER) {
        remaining = 0;
        break;
      }
      regions.forEach(region -> region.advanceThrough(now));
      Map<Ending, Weight> ending = new LinkedHashMap<>();
      addExits(now, ending);
      if (completions) {
        addCompletions(now, ending);
      }
      ending.forEach((way, weight) -> events.add(new Event(now, way, weight)));
      keep(ending.values());
      // Looking ahead costs as much as there is ahead, so it is done that rarely.
      if (++sinceLastLook * 8 >= regions.stream().mapToInt(Timeline::backlog).sum()) {
        sinceLastLook = 0;
        remaining = remaining(completions);
      }
    }
    neglected = remaining + regions.stream().mapToDouble(Timeline::neglected).sum();
  }

  private void keep(Collection<Weight> kept) {
    kept.forEach(weight -> effort.keep(weight.bytes()));
  }

  /** At least the probability of the events that are still to come. */
  private double remaining(boolean completions) {
    double ending = 0;
    double noExitYet = 1;
    for (Timeline region : regions) {
      Timeline.Outlook outlook = region.outlook();
      ending =
          ending * outlook.noExitYet()
              + noExitYet * (outlook.exit() + (completions ? outlook.completion() : 0));
      noExitYet *= outlook.noExitYet();
    }
    return ending;
  }

  private void addExits(long now, Map<Ending, Weight> ending) {
    for (int winner = 0; winner < regions.size(); winner++) {
      Map<Ending, Weight> exits = new LinkedHashMap<>(regions.get(winner).endsAt(now));
      exits.keySet().removeIf(way -> !way.isExit());
      for (int other = 0; other < regions.size() && !exits.isEmpty(); other++) {
        if (other != winner) {
          exits =
              weights.pairs(
                  exits,
                  beaten(other, now, other < winner),
                  (exit, cut) -> new Ending(exit.way(), exit.counts().and(cut.counts())));
        }
      }
      exits.forEach((way, weight) -> weights.collect(ending, way, weight));
    }
  }

  /** The runs of a region that lose against an exit, by the counts that they keep. */
  private Map<Ending, Weight> beaten(int region, long now, boolean winsTies) {
    Map<Ending, Weight> beaten = new LinkedHashMap<>();
    regions
        .get(region)
        .cutAt(now)
        .forEach(
            (fate, weight) -> {
              if (!(winsTies && fate.exits())) {
                weights.collect(beaten, new Ending(Block.COMPLETION, fate.kept()), weight);
              }
            });
    return beaten;
  }

  /** Counts each completion once, at the first region that completes at this very moment. */
  private void addCompletions(long now, Map<Ending, Weight> ending) {
    for (int first = 0; first < regions.size(); first++) {
      Map<Counts, Weight> all = new LinkedHashMap<>();
      for (Map.Entry<Ending, Weight> end : regions.get(first).endsAt(now).entrySet()) {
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
                  Counts::and);
        }
      }
      all.forEach(
          (counts, weight) ->
              weights.collect(ending, new Ending(Block.COMPLETION, counts), weight));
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
  Map<Fate, Weight> cutAt(long time) {
    Map<Fate, Weight> cut = cuts.get(time);
    if (cut == null) {
      cut = new LinkedHashMap<>(regions.get(0).cutAt(time));
      for (Timeline region : regions.subList(1, regions.size())) {
        cut = weights.pairs(cut, region.cutAt(time), Fate::beside);
      }
      cut.keySet().removeIf(fate -> fate.way() == Fate.DONE);
      keep(cut.values());
      cuts.put(time, cut);
    }
    return cut;
  }
}

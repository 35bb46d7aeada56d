package org.wql.engine.exact;

import java.util.HashMap;
import java.util.Map;
import org.wql.engine.catalog.Limits;
import org.wql.engine.catalog.Watchdog;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Fate;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.solution.Declined;

/** What the path search needs to know about runs that a cut hides. */
public final class Ties {
  /** No time is known by which a region has exited. */
  public static final long NEVER = Timeline.NEVER;

  private final Chains chains;
  private final Map<Spot, Long> latestExits = new HashMap<>();

  public Ties(Net net, Limits limits, Watchdog watchdog) {
    chains = new Chains(net, limits, watchdog, ExactSolver.NEGLIGIBLE);
  }

  /** How a region stands if it is cut just as a spot starts, having kept the given counts. */
  public Map<Fate, Double> from(Spot spot, Counts kept) {
    if (spot.step().ticks() > 0 || spot.step().kind() == Step.Kind.STUCK) {
      return Map.of(Fate.running(kept), 1.0);
    }
    Chain chain = chains.from(spot);
    return chains.races().instants(chain).from(chain.start(), kept);
  }

  /** The tick by which every run of a region has exited, or {@link #NEVER}. */
  public long latestExit(Spot entry) {
    return latestExits.computeIfAbsent(
        entry,
        key -> {
          try {
            return longest(chains.from(entry));
          } catch (Declined e) {
            // The search is right without this bound; it only looks further.
            return NEVER;
          }
        });
  }

  private long longest(Chain chain) {
    if (chain.chances().failure() > 0 || chain.chances().ofCompletion() > 0) {
      return NEVER;
    }
    Links links = chain.links();
    long[] longest = new long[chain.size()];
    for (int node = 0; node < chain.size(); node++) {
      Step step = chain.spot(node).step();
      long own = step.ticks();
      if (step.kind() == Step.Kind.PARALLEL && !step.isOffClock()) {
        Race race = chains.races().whole(chain.spot(node));
        own = race.neglected() > 0 ? NEVER : race.events().get(race.events().size() - 1).time();
      }
      if (own == NEVER || chain.factors().liesOnLoop(node)) {
        return NEVER;
      }
      for (int move = links.first()[node]; move < links.first()[node + 1]; move++) {
        longest[node] = Math.max(longest[node], Math.addExact(own, longest[links.target()[move]]));
      }
    }
    return longest[chain.start()];
  }
}

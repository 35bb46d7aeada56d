package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.wql.engine.catalog.Limits;
import org.wql.engine.catalog.Watchdog;
import org.wql.engine.compile.Block;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Strand;
import org.wql.engine.solution.Declined;
import org.wql.engine.solution.Effort;

/** The probabilities of one net: a chain for each start of a strand, and how each block ends. */
final class Chains {
  private static final long MOST_ELIMINATION = 60_000_000;

  private final Net net;
  private final Watchdog watchdog;
  private final double negligible;
  private final List<Effort> efforts = new ArrayList<>();
  private final Effort unfolding;
  private final Effort elimination;
  private final Races races;
  private final Map<Spot, Chain> chains = new HashMap<>();
  private final Map<Spot, Chances> blocks = new HashMap<>();

  /**
   * @param negligible the probability below which a race no longer follows a loop
   */
  Chains(Net net, Limits limits, Watchdog watchdog, double negligible) {
    this.net = net;
    this.watchdog = watchdog;
    this.negligible = negligible;
    // A state is a step of its own and brings about as many transitions and brackets.
    unfolding =
        effort(
            2L * limits.exactStates(),
            120,
            "The model unfolds to more than "
                + limits.exactStates()
                + " states, the limit for an exact solution (dbms.wql.limits.exact_states).");
    elimination =
        effort(MOST_ELIMINATION, 12, "The loops of the model are too entangled to eliminate.");
    races = new Races(this, Weights.bare(net), this::bareOutcomes);
  }

  Net net() {
    return net;
  }

  Watchdog watchdog() {
    return watchdog;
  }

  double negligible() {
    return negligible;
  }

  Effort unfolding() {
    return unfolding;
  }

  Effort elimination() {
    return elimination;
  }

  /** The races, with nothing but their probabilities and times. */
  Races races() {
    return races;
  }

  /** An account whose memory is given back with these chains. */
  Effort effort(long limit, int bytesPerUnit, String refusal) {
    Effort effort = new Effort(watchdog, limit, bytesPerUnit, refusal);
    efforts.add(effort);
    return effort;
  }

  void release() {
    efforts.forEach(Effort::release);
  }

  Chain top() {
    return from(new Spot(net.top().entry(), Counts.NONE));
  }

  Chain from(Spot start) {
    Chain chain = chains.get(start);
    if (chain == null) {
      chain = new Chain(this, start);
      chains.put(start, chain);
    }
    return chain;
  }

  List<Chain> regions(Spot block) {
    List<Chain> regions = new ArrayList<>();
    for (Strand region : block.step().block().regions()) {
      regions.add(from(net.entry(region, block.counts())));
    }
    return regions;
  }

  /** The spot without the counts that its regions never see, which is all that they depend on. */
  Spot inner(Spot block) {
    return block.counts().isEmpty() ? block : new Spot(block.step(), net.inside(block));
  }

  /** Whether an exit really happens and has another region to cut. */
  boolean isRace(Spot block) {
    List<Chain> regions = regions(block);
    return regions.size() > 1 && regions.stream().anyMatch(region -> region.chances().mayExit());
  }

  /** The ways for a block to end with no region cut: an ending for each region. */
  Map<Ending, List<Ending>> uncut(Spot block) {
    List<Chain> regions = regions(block);
    Map<Ending, List<Ending>> combined =
        Map.of(new Ending(Block.COMPLETION, Counts.NONE), List.of());
    for (Chain region : regions) {
      Map<Ending, List<Ending>> longer = new LinkedHashMap<>();
      combined.forEach(
          (sofar, parts) -> {
            for (Ending ending : region.chances().endings().keySet()) {
              if (!ending.isExit() || regions.size() == 1) {
                unfolding.spend(1);
                Ending both = new Ending(ending.way(), sofar.counts().and(ending.counts()));
                if (longer.put(both, Stream.concat(parts.stream(), Stream.of(ending)).toList())
                    != null) {
                  throw new Declined(
                      "Several regions of "
                          + net.describe(block.step().element())
                          + " count the visits of one state.");
                }
              }
            }
          });
      combined = longer;
    }
    return combined;
  }

  Chances block(Spot spot) {
    Spot block = inner(spot);
    Chances chances = blocks.get(block);
    if (chances == null) {
      chances = solve(block);
      blocks.put(block, chances);
    }
    return chances;
  }

  private Chances solve(Spot block) {
    List<Chain> regions = regions(block);
    Map<Ending, Double> endings = new LinkedHashMap<>();
    uncut(block)
        .forEach(
            (ending, parts) -> {
              double all = 1;
              for (int region = 0; region < parts.size(); region++) {
                all *= regions.get(region).towards(parts.get(region))[regions.get(region).start()];
              }
              endings.put(ending, all);
            });
    // A block fails if no region exits and one never ends, whatever their times are.
    double failure = 0;
    double completion = 1;
    double neglected = 0;
    for (Chain region : regions) {
      Chances own = region.chances();
      failure = failure * (own.ofCompletion() + own.failure()) + completion * own.failure();
      completion *= own.ofCompletion();
      neglected += own.neglected();
    }
    if (isRace(block)) {
      Race race = races.exits(block);
      race.events()
          .forEach(
              event -> endings.merge(event.ending(), event.weight().probability(), Double::sum));
      neglected += race.neglected();
    }
    endings.values().removeIf(chance -> chance == 0);
    return new Chances(endings, failure, neglected);
  }

  private Map<Ending, Weight> bareOutcomes(Spot block) {
    Map<Ending, Weight> outcomes = new LinkedHashMap<>();
    block(block)
        .endings()
        .forEach((ending, chance) -> outcomes.put(ending, races.weights().one().scaled(chance)));
    return outcomes;
  }
}

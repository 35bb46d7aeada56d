package org.wql.engine.exact;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.numbers.Discrete;
import org.wql.engine.solution.Declined;
import org.wql.engine.solution.Effort;

/** The races of one net, and the blocks that run inside them, for one kind of weight. */
final class Races {
  private static final long MOST_WORK = 4_000_000;

  private final Chains chains;
  private final Weights weights;
  private final Function<Spot, Map<Ending, Weight>> offClock;
  private final Effort effort;
  private final Map<Spot, Race> exits = new HashMap<>();
  private final Map<Spot, Race> whole = new HashMap<>();
  private final Map<Chain, Instants> instants = new HashMap<>();

  /**
   * @param offClock the outcomes of a block that an own time stands in for, so that no cut enters
   *     it
   */
  Races(Chains chains, Weights weights, Function<Spot, Map<Ending, Weight>> offClock) {
    this.chains = chains;
    this.weights = weights;
    this.offClock = offClock;
    effort =
        chains.effort(MOST_WORK, 30, "Regions that race can do so at too many different times.");
  }

  Chains chains() {
    return chains;
  }

  Weights weights() {
    return weights;
  }

  Effort effort() {
    return effort;
  }

  /** A block, followed until no exit is left to happen. */
  Race exits(Spot block) {
    return race(exits, block, false);
  }

  /** A block, followed until it has ended in every way, as a cut from outside needs. */
  Race whole(Spot block) {
    return race(whole, block, true);
  }

  private Race race(Map<Spot, Race> known, Spot spot, boolean completions) {
    Spot block = chains.inner(spot);
    Race race = known.get(block);
    if (race == null) {
      race = new Race(this, block, completions);
      known.put(block, race);
    }
    return race;
  }

  Map<Ending, Weight> offClock(Spot block) {
    if (chains.block(block).failure() > 0) {
      throw new Declined(
          chains.net().describe(block.step().element())
              + " may never end, and lies under an own time in a region that can be cut.");
    }
    return offClock.apply(block);
  }

  Instants instants(Chain chain) {
    Instants known = instants.get(chain);
    if (known == null) {
      known = new Instants(chains, chain);
      instants.put(chain, known);
    }
    return known;
  }

  /** The values that a step in a race may take. */
  Discrete durations(Step step) {
    Discrete durations = step.clockTime().discrete();
    if (durations == null) {
      throw new Declined(
          "The time of "
              + chains.net().describe(step.element())
              + " is a continuous distribution, in a region that races with another.");
    }
    return durations;
  }
}

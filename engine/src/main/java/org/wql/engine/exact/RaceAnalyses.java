package org.wql.engine.exact;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.wql.engine.base.Declined;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.numbers.DiscreteDistribution;

/** The races of one net, and the blocks that run inside them, for one kind of weight. */
final class RaceAnalyses {
  private static final long MOST_WORK = 4_000_000;

  private final ChainSystem chains;
  private final RunMeasures weights;
  private final Function<ChainState, Map<ExitOutcome, RunMeasure>> offClock;
  private final WorkBudget budget;
  private final Map<ChainState, RaceAnalysis> exits = new HashMap<>();
  private final Map<ChainState, RaceAnalysis> whole = new HashMap<>();
  private final Map<AbsorbingChain, ImmediateSteps> instants = new HashMap<>();

  /**
   * @param offClock the outcomes of a block that an own time stands in for, so that no cut enters
   *     it
   */
  RaceAnalyses(
      ChainSystem chains,
      RunMeasures weights,
      Function<ChainState, Map<ExitOutcome, RunMeasure>> offClock) {
    this.chains = chains;
    this.weights = weights;
    this.offClock = offClock;
    budget =
        chains.budget(MOST_WORK, 30, "Regions that race can do so at too many different times.");
  }

  ChainSystem chains() {
    return chains;
  }

  RunMeasures weights() {
    return weights;
  }

  WorkBudget budget() {
    return budget;
  }

  /** A block, followed until no exit is left to happen. */
  RaceAnalysis exits(ChainState block) {
    return race(exits, block, false);
  }

  /** A block, followed until it has ended in every way, as a cut from outside needs. */
  RaceAnalysis whole(ChainState block) {
    return race(whole, block, true);
  }

  private RaceAnalysis race(
      Map<ChainState, RaceAnalysis> known, ChainState chainState, boolean completions) {
    ChainState block = chains.inner(chainState);
    RaceAnalysis race = known.get(block);
    if (race == null) {
      race = new RaceAnalysis(this, block, completions);
      known.put(block, race);
    }
    return race;
  }

  Map<ExitOutcome, RunMeasure> offClock(ChainState block) {
    requireEnd(block);
    return offClock.apply(block);
  }

  void requireEnd(ChainState block) {
    if (chains.block(block).failure() > 0) {
      throw new Declined(
          chains.net().describe(block.step().element())
              + " may never end, and lies under an own time in a region that can be cut.");
    }
  }

  ImmediateSteps instants(AbsorbingChain chain) {
    ImmediateSteps known = instants.get(chain);
    if (known == null) {
      known = new ImmediateSteps(chains, chain);
      instants.put(chain, known);
    }
    return known;
  }

  /** The values that a step in a race may take. */
  DiscreteDistribution durations(BlockStep step) {
    DiscreteDistribution durations = step.clockTime().discrete();
    if (durations == null) {
      throw new ContinuousDuration();
    }
    return durations;
  }
}

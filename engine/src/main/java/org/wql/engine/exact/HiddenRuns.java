package org.wql.engine.exact;

import java.util.HashMap;
import java.util.Map;
import org.wql.engine.base.Declined;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.PreemptionOutcome;
import org.wql.engine.blocks.VisitCounts;

/**
 * What the path search needs to know about the part of a region that an exit from a sibling cuts
 * off: whether it would have tied, and by when it surely exits. Both come from its Markov chain.
 */
public final class HiddenRuns {
  /** No time is known by which a region has exited. */
  public static final long NEVER = TransientAnalysis.NEVER;

  private final ChainSystem chains;
  private final Map<ChainState, Long> latestExits = new HashMap<>();

  public HiddenRuns(BlockNet net, Limits limits, Watchdog watchdog) {
    chains =
        new ChainSystem(net, limits, watchdog, ExactSolver.NEGLIGIBLE, TimeAllowance.unlimited());
  }

  /** How a region stands if it is cut just as a state starts, having kept the given counts. */
  public Map<PreemptionOutcome, Double> from(ChainState chainState, VisitCounts kept) {
    if (chainState.step().ticks() > 0 || chainState.step().kind() == BlockStep.StepKind.STUCK) {
      return Map.of(PreemptionOutcome.running(kept), 1.0);
    }
    AbsorbingChain chain = chains.from(chainState);
    return chains.races().instants(chain).from(chain.start(), kept);
  }

  /** The tick by which every run of a region has exited, or {@link #NEVER}. */
  public long latestExit(ChainState entry) {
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

  private long longest(AbsorbingChain chain) {
    if (chain.absorption().failure() > 0 || chain.absorption().ofCompletion() > 0) {
      return NEVER;
    }
    TransitionMatrix matrix = chain.matrix();
    long[] longest = new long[chain.size()];
    for (int node = 0; node < chain.size(); node++) {
      BlockStep step = chain.chainState(node).step();
      long own = step.ticks();
      if (step.kind() == BlockStep.StepKind.PARALLEL && !step.isOffClock()) {
        RaceAnalysis race = chains.races().whole(chain.chainState(node));
        own = race.neglected() > 0 ? NEVER : race.events().get(race.events().size() - 1).time();
      }
      if (own == NEVER || chain.factors().liesOnLoop(node)) {
        return NEVER;
      }
      for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
        longest[node] = Math.max(longest[node], Math.addExact(own, longest[matrix.target()[move]]));
      }
    }
    return longest[chain.start()];
  }
}

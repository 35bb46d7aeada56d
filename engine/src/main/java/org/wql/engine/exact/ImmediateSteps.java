package org.wql.engine.exact;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.PreemptionOutcome;
import org.wql.engine.blocks.VisitCounts;
import org.wql.engine.numbers.DiscreteDistribution;

/**
 * Where a thread gets in no time at all, like the vanishing markings of a stochastic Petri net. A
 * cut at that instant takes those steps away, but they decide a tie between two exits. It costs one
 * factorisation of the chain, in which every step that takes time absorbs.
 */
final class ImmediateSteps {
  private final Map<ExitOutcome, double[]> ending = new LinkedHashMap<>();
  private final double[] running;

  ImmediateSteps(ChainSystem chains, AbsorbingChain chain) {
    TransitionMatrix matrix = chain.matrix();
    double[] atOnce = matrix.probability().clone();
    double[] later = matrix.leak().clone();
    for (int node = 0; node < chain.size(); node++) {
      ChainState chainState = chain.chainState(node);
      if (chainState.step().kind() != BlockStep.StepKind.PARALLEL) {
        DiscreteDistribution durations = chains.races().durations(chainState.step());
        double instant = durations.value(0) == 0 ? durations.probability(0) : 0;
        for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
          later[node] += atOnce[move] * (1 - instant);
          atOnce[move] *= instant;
        }
      } else if (!chainState.step().isOffClock()) {
        later[node] += splitBlock(chains, chainState, matrix.first()[node], atOnce);
      }
    }
    GthFactorization factors =
        new GthFactorization(matrix.with(atOnce, later), chains.elimination());
    running = later.clone();
    factors.traps().stream().forEach(trap -> running[trap] = 1);
    for (int node = 0; node < chain.size(); node++) {
      if (chain.chainState(node).step().kind() == BlockStep.StepKind.END) {
        double[] arrival = new double[chain.size()];
        arrival[node] = 1;
        running[node] = 0;
        ending.put(chain.ending(node), factors.expected(arrival));
      }
    }
    factors.expected(running);
  }

  /** Keeps the part of each of a block's moves that takes no time, and returns the rest. */
  private static double splitBlock(
      ChainSystem chains, ChainState block, int firstMove, double[] atOnce) {
    Map<ExitOutcome, Double> instant = new HashMap<>();
    double later = 0;
    for (RaceAnalysis.Event event : chains.races().whole(block).events()) {
      if (event.time() == 0) {
        instant.merge(event.ending(), event.weight().probability(), Double::sum);
      } else {
        later += event.weight().probability();
      }
    }
    int move = firstMove;
    for (ExitOutcome each : chains.block(block).endings().keySet()) {
      atOnce[move++] = instant.getOrDefault(each, 0.0);
    }
    return later;
  }

  /** How a thread stands if it is cut just as a node starts, having kept the given counts. */
  Map<PreemptionOutcome, Double> from(int node, VisitCounts kept) {
    Map<PreemptionOutcome, Double> preemptions = new LinkedHashMap<>();
    if (running[node] > 0) {
      preemptions.put(PreemptionOutcome.running(kept), running[node]);
    }
    ending.forEach(
        (end, absorption) -> {
          if (absorption[node] > 0) {
            preemptions.put(new PreemptionOutcome(kept, end.way(), end.counts()), absorption[node]);
          }
        });
    return preemptions;
  }
}

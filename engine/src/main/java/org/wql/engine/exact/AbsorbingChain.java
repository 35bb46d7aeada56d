package org.wql.engine.exact;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;

/**
 * One strand, from one start, as a Markov chain over spots. Its nodes are in postorder, so the
 * start is the last. A block's moves are in the order of its {@link AbsorptionProbabilities}.
 */
final class AbsorbingChain {

  private final ChainState[] spots;
  private final TransitionMatrix links;
  private final int[] blocks;
  private final GthFactorization factors;
  private final Map<ExitOutcome, double[]> towards = new LinkedHashMap<>();
  private final AbsorptionProbabilities chances;
  private double @Nullable [] visits;

  AbsorbingChain(ChainSystem chains, ChainState start) {
    StateSpace layout = StateSpace.of(chains, start);
    spots = layout.spots;
    links = layout.links;
    blocks = layout.blocks;
    factors = new GthFactorization(links, chains.elimination());
    chances = solve(chains, layout.ends);
  }

  private AbsorptionProbabilities solve(ChainSystem chains, int[] ends) {
    Map<ExitOutcome, Double> endings = new LinkedHashMap<>();
    for (int node : ends) {
      double[] arrival = new double[size()];
      arrival[node] = 1;
      chains.elimination().spend(size());
      if (factors.expected(arrival)[start()] > 0) {
        towards.put(ending(node), arrival);
        endings.put(ending(node), arrival[start()]);
      }
    }
    if (blocks.length == 0 && factors.traps().isEmpty()) {
      return new AbsorptionProbabilities(endings, 0, 0);
    }
    double[] failing = new double[size()];
    double[] neglected = new double[size()];
    for (int node : blocks) {
      failing[node] = links.leak()[node];
      neglected[node] = chains.block(spots[node]).neglected();
    }
    factors.traps().stream().forEach(trap -> failing[trap] = 1);
    return new AbsorptionProbabilities(
        endings, expectedFromStart(failing), expectedFromStart(neglected));
  }

  private double expectedFromStart(double[] rewards) {
    return Arrays.stream(rewards).anyMatch(reward -> reward > 0)
        ? factors.expected(rewards)[start()]
        : 0;
  }

  int size() {
    return spots.length;
  }

  int start() {
    return spots.length - 1;
  }

  ChainState spot(int node) {
    return spots[node];
  }

  /** Of a node that ends the strand. */
  ExitOutcome ending(int node) {
    return new ExitOutcome(spots[node].step().way(), spots[node].counts());
  }

  /** The nodes that run a block. */
  int[] blocks() {
    return blocks;
  }

  TransitionMatrix links() {
    return links;
  }

  GthFactorization factors() {
    return factors;
  }

  AbsorptionProbabilities chances() {
    return chances;
  }

  /** For each node, the probability of going on from it to the given ending. */
  double[] towards(ExitOutcome ending) {
    return Objects.requireNonNull(towards.get(ending));
  }

  /** For each node, the probability of going on from it to any of the wanted endings. */
  double[] towardsAny(Predicate<ExitOutcome> wanted) {
    double[] sum = new double[size()];
    towards.forEach(
        (ending, each) -> {
          if (wanted.test(ending)) {
            Arrays.setAll(sum, node -> sum[node] + each[node]);
          }
        });
    return sum;
  }

  /** The expected visits of each node from which the strand can still end. */
  double[] visits() {
    if (visits == null) {
      visits = factors.visits();
    }
    return visits;
  }
}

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
 * One thread of control, from one start, as an absorbing Markov chain (Kemeny and Snell, 1960),
 * with the factors that solve it. Its nodes are in postorder, so the start is the last. A parallel
 * block is one node, whose moves are in the order of its {@link AbsorptionProbabilities}.
 */
final class AbsorbingChain {

  private final ChainState[] chainStates;
  private final TransitionMatrix matrix;
  private final int[] blocks;
  private final int[] visitedElements;
  private final GthFactorization factors;
  private final Map<ExitOutcome, double[]> towards = new LinkedHashMap<>();
  private final AbsorptionProbabilities absorption;
  private double @Nullable [] visits;
  private double[] errors = {};

  AbsorbingChain(ChainSystem chains, ChainState start) {
    StateSpace space = StateSpace.of(chains, start);
    chainStates = space.chainStates;
    matrix = space.matrix;
    blocks = space.blocks;
    visitedElements = space.visitedElements;
    factors = new GthFactorization(matrix, chains.elimination());
    absorption = solve(chains, space.ends);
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
      return new AbsorptionProbabilities(endings, 0, 0, 0);
    }
    double[] failing = new double[size()];
    double[] neglected = new double[size()];
    errors = new double[size()];
    for (int node : blocks) {
      errors[node] = chains.block(chainStates[node]).error();
      failing[node] = matrix.leak()[node];
      neglected[node] = chains.block(chainStates[node]).neglected();
    }
    factors.traps().stream().forEach(trap -> failing[trap] = 1);
    return new AbsorptionProbabilities(
        endings,
        expectedFromStart(failing),
        expectedFromStart(neglected),
        expectedFromStart(errors));
  }

  /** The {@link AbsorptionProbabilities#error} of the runs from a node. */
  double error(int node) {
    return errors.length == 0 ? 0 : errors[node];
  }

  private double expectedFromStart(double[] rewards) {
    return Arrays.stream(rewards).anyMatch(reward -> reward > 0)
        ? factors.expected(rewards)[start()]
        : 0;
  }

  int size() {
    return chainStates.length;
  }

  int start() {
    return chainStates.length - 1;
  }

  ChainState chainState(int node) {
    return chainStates[node];
  }

  /** Of a node that ends the thread. */
  ExitOutcome ending(int node) {
    return new ExitOutcome(chainStates[node].step().way(), chainStates[node].counts());
  }

  int[] visitedElements() {
    return visitedElements;
  }

  /** The nodes that run a block. */
  int[] blocks() {
    return blocks;
  }

  TransitionMatrix matrix() {
    return matrix;
  }

  GthFactorization factors() {
    return factors;
  }

  AbsorptionProbabilities absorption() {
    return absorption;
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

  /** The expected visits of each node from which the thread can still end. */
  double[] visits() {
    if (visits == null) {
      visits = factors.visits();
    }
    return visits;
  }
}

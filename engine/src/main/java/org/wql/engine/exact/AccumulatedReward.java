package org.wql.engine.exact;

import java.util.Arrays;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAmounts;
import org.wql.engine.numbers.Distribution;

/**
 * The mean and variance of one measure in a Markov reward process (Howard, 1971), among the runs
 * that end in one way. Each costs one pass over the factors of the chain.
 */
final class AccumulatedReward {
  private final AbsorbingChain chain;
  private final TransitionMatrix matrix;
  private final double[] towards;
  private final RunMeasure[] ofBlocks;
  private final ElementAmounts amounts;
  private final int measure;

  AccumulatedReward(
      AbsorbingChain chain,
      double[] towards,
      RunMeasure[] ofBlocks,
      ElementAmounts amounts,
      int measure) {
    this.chain = chain;
    this.towards = towards;
    this.ofBlocks = ofBlocks;
    this.amounts = amounts;
    this.measure = measure;
    matrix = chain.matrix();
  }

  double mean() {
    double[] visits = chain.visits();
    double sum = 0;
    for (int node = 0; node < chain.size(); node++) {
      sum += towards[node] > 0 ? visits[node] * perVisit(node) : 0;
    }
    return sum / towards[chain.start()];
  }

  /** For each node, the mean of the runs from there on. */
  double[] ahead() {
    double[] ahead = new double[chain.size()];
    Arrays.setAll(ahead, node -> towards[node] > 0 ? perVisit(node) : 0);
    chain.factors().expected(ahead);
    Arrays.setAll(ahead, node -> towards[node] > 0 ? ahead[node] / towards[node] : 0);
    return ahead;
  }

  /**
   * Adds up the squared surprise of each move, which is the change that it makes to the expected
   * total. Unlike the mean square less the squared mean, this does not cancel.
   */
  double variance() {
    double[] surprises = surprises();
    double[] visits = chain.visits();
    double sum = 0;
    for (int node = 0; node < chain.size(); node++) {
      sum += towards[node] > 0 ? visits[node] * surprises[node] : 0;
    }
    return sum / towards[chain.start()];
  }

  /** For each node, the variance of the runs from there on. */
  double[] varianceAhead() {
    double[] ahead = chain.factors().expected(surprises());
    Arrays.setAll(ahead, node -> towards[node] > 0 ? ahead[node] / towards[node] : 0);
    return ahead;
  }

  /** What one visit of each node adds to the variance. */
  private double[] surprises() {
    double[] ahead = ahead();
    double[] sums = new double[chain.size()];
    for (int node = 0; node < chain.size(); node++) {
      int moves = towards[node] > 0 ? matrix.first()[node + 1] - matrix.first()[node] : 0;
      for (int move = matrix.first()[node]; move < matrix.first()[node] + moves; move++) {
        int next = matrix.target()[move];
        double surprise = moves == 1 ? 0 : meanOf(node, move) + ahead[next] - ahead[node];
        if (Math.abs(surprise) < 1e-14 * Math.abs(ahead[node])) {
          surprise = 0;
        }
        sums[node] +=
            matrix.probability()[move]
                * towards[next]
                * (varianceOf(node, move) + surprise * surprise);
      }
    }
    return sums;
  }

  /** What one visit adds, counting only the runs that go on to the ending. */
  private double perVisit(int node) {
    BlockStep step = chain.chainState(node).step();
    if (step.kind() != BlockStep.StepKind.PARALLEL) {
      return towards[node] * own(step).mean();
    }
    double sum = 0;
    for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
      sum += matrix.probability()[move] * towards[matrix.target()[move]] * meanOf(node, move);
    }
    return sum;
  }

  private double meanOf(int node, int move) {
    BlockStep step = chain.chainState(node).step();
    return comesFromRegions(step) ? ofBlocks[move].mean()[measure] : own(step).mean();
  }

  private double varianceOf(int node, int move) {
    BlockStep step = chain.chainState(node).step();
    return comesFromRegions(step) ? ofBlocks[move].variance()[measure] : own(step).variance();
  }

  private boolean comesFromRegions(BlockStep step) {
    return step.kind() == BlockStep.StepKind.PARALLEL && (measure > 0 || !step.isOffClock());
  }

  private Distribution own(BlockStep step) {
    return amounts.addedBy(step, measure);
  }
}

package org.wql.engine.exact;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WorkBudget;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.model.ElementIndex;

/**
 * The probability of at least one visit of each element, among the runs with one ending. For one
 * node it is the expected visits divided by those from the node itself (Kemeny and Snell, 1960). An
 * element with several nodes costs another factorisation, in which they absorb.
 */
final class HittingProbabilities {
  private final AbsorbingChain chain;
  private final TransitionMatrix matrix;
  private final double[] towards;
  private final RunMeasure[] ofBlocks;
  private final WorkBudget budget;

  HittingProbabilities(
      AbsorbingChain chain, double[] towards, RunMeasure[] ofBlocks, Watchdog watchdog) {
    this.chain = chain;
    this.towards = towards;
    this.ofBlocks = ofBlocks;
    matrix = chain.matrix();
    budget = WorkBudget.unlimited(watchdog);
  }

  void addTo(ElementAccumulator tally, ElementAccumulator.RowSink rows) {
    Map<Integer, Set<Integer>> places = new HashMap<>();
    for (int node = 0; node < chain.size(); node++) {
      for (int stored : towards[node] > 0 ? touched(node, tally) : new int[0]) {
        places.computeIfAbsent(stored, key -> new TreeSet<>()).add(node);
      }
    }
    places.forEach(
        (stored, nodes) -> rows.hit(stored, hit(stored, nodes) / towards[chain.start()]));
  }

  private int[] touched(int node, ElementAccumulator tally) {
    BlockStep step = chain.chainState(node).step();
    if (step.kind() == BlockStep.StepKind.PARALLEL) {
      return IntStream.range(matrix.first()[node], matrix.first()[node + 1])
          .mapToObj(move -> ofBlocks[move].rows())
          .flatMapToInt(
              rows ->
                  IntStream.range(0, rows.size())
                      .map(rows::element)
                      .filter(stored -> rows.hit(stored) > 0))
          .toArray();
    }
    return step.isVisit() && tally.stored(step.element()) != ElementIndex.NONE
        ? new int[] {tally.stored(step.element())}
        : new int[0];
  }

  /** Each run is counted at its first visit, so the visits here are those before any other. */
  private double hit(int stored, Set<Integer> nodes) {
    int only = nodes.iterator().next();
    budget.spend(16);
    if (nodes.size() == 1 && !chain.factors().liesOnLoop(only)) {
      return chain.visits()[only] * hitAndGoOn(stored, only);
    } else if (nodes.size() == 1 && chain.chainState(only).step().isVisit()) {
      return chain.visits()[only] / chain.factors().visitsFromItself(only) * towards[only];
    }
    double[] missing = matrix.probability().clone();
    double[] leak = matrix.leak().clone();
    for (int node : nodes) {
      for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
        leak[node] += missing[move] * share(stored, node, move);
        missing[move] *= 1 - share(stored, node, move);
      }
    }
    double[] visits = new GthFactorization(matrix.with(missing, leak), budget).visits();
    return nodes.stream().mapToDouble(node -> visits[node] * hitAndGoOn(stored, node)).sum();
  }

  private double hitAndGoOn(int stored, int node) {
    double sum = 0;
    for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
      sum +=
          matrix.probability()[move] * share(stored, node, move) * towards[matrix.target()[move]];
    }
    return sum;
  }

  private double share(int stored, int node, int move) {
    return chain.chainState(node).step().isVisit() ? 1 : ofBlocks[move].rows().hit(stored);
  }
}

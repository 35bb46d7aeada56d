package org.wql.engine.exact;

import java.util.Arrays;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WorkBudget;

/**
 * How often a run from node 0 visits each node of an absorbing Markov chain: the first row of its
 * fundamental matrix (Kemeny and Snell 1960). The moves stay and their probabilities may change;
 * each solution costs one {@link GthFactorization}.
 */
public final class ExpectedVisits {
  private final TransitionMatrix moves;
  private final int[] place;
  private final Watchdog watchdog;

  /**
   * The moves of node k lead to the targets from {@code first[k]} up to {@code first[k + 1]}. All
   * nodes can be reached.
   */
  public ExpectedVisits(int[] first, int[] target, Watchdog watchdog) {
    moves =
        new TransitionMatrix(
            first, target, new double[target.length], new double[first.length - 1]);
    place = moves.postorder();
    this.watchdog = watchdog;
  }

  /** For the probability of each move, and for each node that of taking none. */
  public double[] of(double[] probability, double[] absorption) {
    double[] visits =
        new GthFactorization(
                moves.with(probability, absorption).renumbered(place),
                WorkBudget.unlimited(watchdog))
            .visits();
    return Arrays.stream(place).mapToDouble(node -> visits[node]).toArray();
  }
}

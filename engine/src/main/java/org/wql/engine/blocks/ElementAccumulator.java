package org.wql.engine.blocks;

import java.util.Arrays;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.ElementIndex;

/**
 * Adds visits and times up to the rows of stored elements. The row of a composite includes its
 * inside.
 */
public final class ElementAccumulator {
  /** Takes what a visit or a time adds to one row. Measure 0 is time. */
  public interface RowSink {
    void visit(int stored, double weight);

    void spend(int stored, int measure, double amount);

    /** Adds to the probability of at least one visit. */
    default void hit(int stored, double probability) {}
  }

  private final BlockNet net;
  private final int[] behind;
  private final double[][] meanCosts;

  private ElementAccumulator(BlockNet net) {
    this.net = net;
    Unfolding unfolding = net.problem().unfolding();
    ElementIndex stored = ElementIndex.of(unfolding.stored());
    behind = new int[net.scopeTree().size()];
    Arrays.setAll(
        behind,
        element ->
            stored.positionOf(unfolding.standsFor().apply(net.scopeTree().element(element).uri())));
    meanCosts = new double[net.amounts().measures().size()][net.scopeTree().size()];
    for (int measure = 1; measure < meanCosts.length; measure++) {
      for (int element = 0; element < behind.length; element++) {
        meanCosts[measure][element] = net.amounts().own(element, measure).mean();
      }
    }
  }

  public static ElementAccumulator of(BlockNet net) {
    return net.derived(ElementAccumulator.class, ElementAccumulator::new);
  }

  /** The stored element behind one of the net, or {@link ElementIndex#NONE}. */
  public int stored(int element) {
    return behind[element];
  }

  /** Counts visits of an element, each at its mean costs. */
  public void visits(int element, double visits, RowSink rows) {
    if (behind[element] != ElementIndex.NONE) {
      rows.visit(behind[element], visits);
    }
    for (int measure = 1; measure < meanCosts.length; measure++) {
      double cost = visits * meanCosts[measure][element];
      for (int owner = element;
          owner != ScopeTree.TOP && cost != 0;
          owner = net.amounts().costOwner(owner, measure)) {
        if (behind[owner] != ElementIndex.NONE) {
          rows.spend(behind[owner], measure, cost);
        }
      }
    }
  }

  /** Counts seconds spent in a step. */
  public void time(BlockStep step, double seconds, RowSink rows) {
    if (seconds != 0) {
      net.timeOwners(
          step,
          owner -> {
            if (behind[owner] != ElementIndex.NONE) {
              rows.spend(behind[owner], 0, seconds);
            }
          });
    }
  }
}

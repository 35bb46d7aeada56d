package org.wql.engine.solution;

import org.wql.engine.compile.Net;
import org.wql.engine.compile.Outline;
import org.wql.engine.compile.Step;

/** Adds visits and times up to the rows of stored elements. A composite's includes its inside. */
public final class Tally {
  /** Takes what a visit or a time adds to one row. Measure 0 is time. */
  public interface Rows {
    void visit(int stored, double weight);

    void spend(int stored, int measure, double amount);

    /** Adds to the probability of at least one visit. */
    default void hit(int stored, double probability) {}
  }

  private final Net net;
  private final int[] behind;
  private final double[][] meanCosts;

  private Tally(Net net) {
    this.net = net;
    behind = StoredElements.behind(net);
    meanCosts = new double[net.amounts().measures().size()][net.outline().size()];
    for (int measure = 1; measure < meanCosts.length; measure++) {
      for (int element = 0; element < behind.length; element++) {
        meanCosts[measure][element] = net.amounts().own(element, measure).mean();
      }
    }
  }

  public static Tally of(Net net) {
    return net.derived(Tally.class, Tally::new);
  }

  /** The stored element behind one of the net, or {@link StoredElements#NONE}. */
  public int stored(int element) {
    return behind[element];
  }

  /** Counts visits of an element, each at its mean costs. */
  public void visits(int element, double visits, Rows rows) {
    if (behind[element] != StoredElements.NONE) {
      rows.visit(behind[element], visits);
    }
    for (int measure = 1; measure < meanCosts.length; measure++) {
      double cost = visits * meanCosts[measure][element];
      for (int owner = element;
          owner != Outline.TOP && cost != 0;
          owner = net.amounts().costOwner(owner, measure)) {
        if (behind[owner] != StoredElements.NONE) {
          rows.spend(behind[owner], measure, cost);
        }
      }
    }
  }

  /** Counts seconds spent in a step. */
  public void time(Step step, double seconds, Rows rows) {
    if (seconds != 0) {
      net.timeOwners(
          step,
          owner -> {
            if (behind[owner] != StoredElements.NONE) {
              rows.spend(behind[owner], 0, seconds);
            }
          });
    }
  }
}

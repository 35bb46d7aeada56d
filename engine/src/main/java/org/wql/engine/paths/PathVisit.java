package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ElementAmounts;
import org.wql.engine.blocks.ScopeTree;

/** One visit of a state or transition on a path. A composite's values include its inside. */
public final class PathVisit {
  private final int element;
  private final long start;
  private final double[] amounts;
  private final @Nullable PathVisit around;
  private final List<PathVisit> inside = new ArrayList<>(0);

  private PathVisit(int element, long start, int measures, @Nullable PathVisit around) {
    this.element = element;
    this.start = start;
    this.around = around;
    amounts = new double[measures];
  }

  /** Its number in the net's scope tree. */
  public int element() {
    return element;
  }

  /** In ticks since the outermost parallel composite around it started; 0 outside any. */
  public long start() {
    return start;
  }

  public double amount(int measure) {
    return amounts[measure];
  }

  /** In the order of the run; for a parallel composite, its regions. */
  public List<PathVisit> inside() {
    return Collections.unmodifiableList(inside);
  }

  /** Turns a path's steps into visits. */
  static final class VisitBuilder implements RunPath.Listener {
    private final BlockNet net;
    private final PathVisit top;
    private PathVisit latest;

    VisitBuilder(BlockNet net) {
      this.net = net;
      top = new PathVisit(ScopeTree.TOP, 0, 0, null);
      latest = top;
    }

    @Override
    public void step(BlockStep step, long start, double seconds) {
      if (step.isVisit()) {
        ElementAmounts amounts = net.amounts();
        PathVisit scope = open(net.scopeTree().parent(step.element()));
        latest = new PathVisit(step.element(), start, amounts.measures().size(), scope);
        scope.inside.add(latest);
        for (int measure = 1; measure < amounts.measures().size(); measure++) {
          double cost = amounts.own(step.element(), measure).mean();
          for (int owner = step.element();
              cost != 0 && owner != ScopeTree.TOP;
              owner = amounts.costOwner(owner, measure)) {
            open(owner).amounts[measure] += cost;
          }
        }
      }
      if (seconds != 0) {
        net.timeOwners(step, owner -> open(owner).amounts[0] += seconds);
      }
    }

    private PathVisit open(int element) {
      PathVisit visit = latest;
      while (visit.element != element) {
        visit = Objects.requireNonNull(visit.around);
      }
      return visit;
    }

    List<PathVisit> topLevel() {
      return top.inside();
    }
  }
}

package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Amounts;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Outline;
import org.wql.engine.compile.Step;

/** One visit of a state or transition on a path. A composite's values include its inside. */
public final class Visit {
  private final int element;
  private final long start;
  private final double[] amounts;
  private final @Nullable Visit around;
  private final List<Visit> inside = new ArrayList<>(0);

  private Visit(int element, long start, int measures, @Nullable Visit around) {
    this.element = element;
    this.start = start;
    this.around = around;
    amounts = new double[measures];
  }

  /** Its number in the net's outline. */
  public int element() {
    return element;
  }

  /** In ticks since the run started. */
  public long start() {
    return start;
  }

  public double amount(int measure) {
    return amounts[measure];
  }

  /** In the order of the run; for a parallel composite, its regions. */
  public List<Visit> inside() {
    return Collections.unmodifiableList(inside);
  }

  /** Turns a path's steps into visits. */
  static final class Builder implements Route.Listener {
    private final Net net;
    private final Visit top;
    private Visit latest;

    Builder(Net net) {
      this.net = net;
      top = new Visit(Outline.TOP, 0, 0, null);
      latest = top;
    }

    @Override
    public void step(Step step, long start, double seconds) {
      if (step.isVisit()) {
        Amounts amounts = net.amounts();
        Visit scope = open(net.outline().parent(step.element()));
        latest = new Visit(step.element(), start, amounts.measures().size(), scope);
        scope.inside.add(latest);
        for (int measure = 1; measure < amounts.measures().size(); measure++) {
          double cost = amounts.own(step.element(), measure).mean();
          for (int owner = step.element();
              cost != 0 && owner != Outline.TOP;
              owner = amounts.costOwner(owner, measure)) {
            open(owner).amounts[measure] += cost;
          }
        }
      }
      if (seconds != 0) {
        net.timeOwners(step, owner -> open(owner).amounts[0] += seconds);
      }
    }

    private Visit open(int element) {
      Visit visit = latest;
      while (visit.element != element) {
        visit = Objects.requireNonNull(visit.around);
      }
      return visit;
    }

    List<Visit> topLevel() {
      return top.inside();
    }
  }
}

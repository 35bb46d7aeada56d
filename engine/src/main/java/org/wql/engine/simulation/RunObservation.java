package org.wql.engine.simulation;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What happened in one run. Elements are positions in the stored workflow: its states, then its
 * transitions. Measures are positions in the sampler's list, so time is 0.
 */
public final class RunObservation {
  final double[] totals;

  /** For each element its visits, then its measures. */
  final double[] amounts;

  final IntArrayList touched = new IntArrayList();
  long steps;

  private final boolean[] isTouched;
  private final Runnable checkpoint;
  private @Nullable IntConsumer listener;

  RunObservation(int measures, int elements, Runnable checkpoint) {
    totals = new double[measures];
    amounts = new double[elements * (measures + 1)];
    isTouched = new boolean[elements];
    this.checkpoint = checkpoint;
  }

  /** Makes one run only to pass on its visits, in order. Its work counts toward this one. */
  public void trace(Sampler sampler, int elements, IntConsumer visits) {
    RunObservation inner = new RunObservation(totals.length, elements, checkpoint);
    inner.listener = visits;
    inner.steps = steps;
    sampler.run(inner);
    steps = inner.steps;
  }

  /** Whether the visits of a run that fails are wanted too. */
  public boolean isTraced() {
    return listener != null;
  }

  /** Whether {@link #visit} and {@link #spend} are needed; they may be called only then. */
  public boolean wantsElements() {
    return isTouched.length > 0;
  }

  /** Counts one unit of work, which bounds the simulation and lets it be cancelled. */
  public void step() {
    if ((++steps & 0xFFFF) == 0) {
      checkpoint.run();
    }
  }

  public void addTotal(int measure, double amount) {
    totals[measure] += amount;
  }

  public void visit(int element) {
    add(element, 0, 1);
    if (listener != null) {
      listener.accept(element);
    }
  }

  /** Adds to an element's row. A composite's row includes its inside only if that is added too. */
  public void spend(int element, int measure, double amount) {
    add(element, measure + 1, amount);
  }

  private void add(int element, int column, double amount) {
    if (!isTouched[element]) {
      isTouched[element] = true;
      touched.add(element);
    }
    amounts[element * (totals.length + 1) + column] += amount;
  }

  void clear() {
    Arrays.fill(totals, 0);
    int width = totals.length + 1;
    for (int i = 0; i < touched.size(); i++) {
      int element = touched.get(i);
      isTouched[element] = false;
      Arrays.fill(amounts, element * width, (element + 1) * width, 0);
    }
    touched.elementsCount = 0;
  }
}

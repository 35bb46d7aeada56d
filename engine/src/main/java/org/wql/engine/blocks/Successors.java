package org.wql.engine.blocks;

/** The distinct steps that may follow another, each with a probability above 0. */
public final class Successors {
  static final Successors NONE = new Successors(new BlockStep[0], new double[0]);

  private final BlockStep[] steps;
  private final double[] probabilities;

  Successors(BlockStep[] steps, double[] probabilities) {
    this.steps = steps;
    this.probabilities = probabilities;
  }

  static Successors only(BlockStep step) {
    return new Successors(new BlockStep[] {step}, new double[] {1});
  }

  public int size() {
    return steps.length;
  }

  public BlockStep step(int move) {
    return steps[move];
  }

  public double probability(int move) {
    return probabilities[move];
  }
}

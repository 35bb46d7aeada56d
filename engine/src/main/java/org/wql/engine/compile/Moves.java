package org.wql.engine.compile;

/** The distinct steps that may follow another, each with a probability above 0. */
public final class Moves {
  static final Moves NONE = new Moves(new Step[0], new double[0]);

  private final Step[] steps;
  private final double[] probabilities;

  Moves(Step[] steps, double[] probabilities) {
    this.steps = steps;
    this.probabilities = probabilities;
  }

  static Moves only(Step step) {
    return new Moves(new Step[] {step}, new double[] {1});
  }

  public int size() {
    return steps.length;
  }

  public Step step(int move) {
    return steps[move];
  }

  public double probability(int move) {
    return probabilities[move];
  }
}

package org.wql.engine.simulation;

/** Makes one run after another. */
@FunctionalInterface
public interface Sampler {
  /** Fills the empty observation with one run, and says whether that run succeeded. */
  boolean run(RunObservation observation);
}

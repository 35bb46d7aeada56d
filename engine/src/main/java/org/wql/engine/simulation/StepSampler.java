package org.wql.engine.simulation;

import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockStep;

/** A step with its random variates and its successors, prepared for one worker thread. */
final class StepSampler {
  final BlockStep step;
  final int counter;

  /** In ticks, whose sums are exact, so that ties are ties. */
  double ticks;

  /** Its time if that is random, in a unit of so many ticks. */
  @Nullable DoubleSupplier drawn;

  double ticksPerDrawn;
  int[] costMeasures = {};
  DoubleSupplier[] costs = {};

  /** What follows, unless that depends on a count. */
  StepSampler[] targets = {};

  double[] cumulative = {};
  StepSampler[] regions = {};

  /** Whether its block is swept through time, since one region may cut another. */
  boolean races;

  /** Whether no run from here ends its thread. */
  boolean cannotEnd;

  StepSampler(BlockStep step) {
    this.step = step;
    counter = step.counter();
  }

  double drawTicks() {
    DoubleSupplier time = drawn;
    return time == null ? ticks : time.getAsDouble() * ticksPerDrawn;
  }
}

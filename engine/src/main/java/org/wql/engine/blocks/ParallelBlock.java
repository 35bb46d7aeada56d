package org.wql.engine.blocks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The regions of a parallel composite, and the ways by which it is left. */
public final class ParallelBlock {
  /** The way taken when all regions complete. All others are exits. */
  public static final int COMPLETION = 0;

  private final BlockStep step;
  final List<ControlThread> regions = new ArrayList<>();
  final List<BlockStep> ways = new ArrayList<>();

  ParallelBlock(BlockStep step) {
    this.step = step;
  }

  public BlockStep step() {
    return step;
  }

  /** In the order that decides ties. */
  public List<ControlThread> regions() {
    return Collections.unmodifiableList(regions);
  }

  /** For each way, the step of the outer thread that follows. */
  public List<BlockStep> ways() {
    return Collections.unmodifiableList(ways);
  }

  /** Whether one region can cut another. */
  public boolean isRace() {
    return ways.size() > 1 && regions.size() > 1;
  }
}

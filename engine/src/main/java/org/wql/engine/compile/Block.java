package org.wql.engine.compile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The regions of a parallel composite, and the ways by which it is left. */
public final class Block {
  /** The way taken when all regions complete. All others are exits. */
  public static final int COMPLETION = 0;

  private final Step step;
  final List<Strand> regions = new ArrayList<>();
  final List<Step> ways = new ArrayList<>();

  Block(Step step) {
    this.step = step;
  }

  public Step step() {
    return step;
  }

  /** In the order that decides ties. */
  public List<Strand> regions() {
    return Collections.unmodifiableList(regions);
  }

  /** For each way, the step of the outer strand that follows. */
  public List<Step> ways() {
    return Collections.unmodifiableList(ways);
  }

  /** Whether one region can cut another. */
  public boolean isRace() {
    return ways.size() > 1 && regions.size() > 1;
  }
}

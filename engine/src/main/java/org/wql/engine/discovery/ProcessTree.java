package org.wql.engine.discovery;

import java.util.List;

/**
 * The parallel blocks of one scope. Its sequences, choices and loops are left to the direct
 * successions among these blocks and its other activities, which say the same and lose less.
 */
record ProcessTree(List<Parallel> blocks) {
  static final ProcessTree FLAT = new ProcessTree(List.of());

  /**
   * Activities that run side by side.
   *
   * @param sharedDelay whether the regions' first steps wait for the same thing
   */
  record Parallel(ParallelCut cut, List<ProcessTree> regions, boolean sharedDelay) {}

  /** The position of the block that holds an activity, or -1. */
  int blockOf(int activity) {
    for (int block = 0; block < blocks.size(); block++) {
      if (blocks.get(block).cut().holds(activity)) {
        return block;
      }
    }
    return -1;
  }
}

package org.wql.engine.paths;

import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;

/**
 * A spot, and in a strand that is going to be cut, the time left until then.
 *
 * @param left in ticks; 0 in a strand that runs to its end
 * @param opening whether it belongs to the start of its region, which every cut keeps
 */
record SearchState(ChainState spot, long left, boolean opening) {
  BlockStep step() {
    return spot.step();
  }
}

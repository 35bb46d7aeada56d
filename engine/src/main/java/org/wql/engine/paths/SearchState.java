package org.wql.engine.paths;

import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;

/**
 * A state, and in a thread that is going to be cut, the time left until then.
 *
 * @param left in ticks; 0 in a thread that runs to its end
 * @param opening whether it belongs to the start of its region, which every cut keeps
 */
record SearchState(ChainState chainState, long left, boolean opening) {
  BlockStep step() {
    return chainState.step();
  }
}

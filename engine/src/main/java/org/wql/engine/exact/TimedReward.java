package org.wql.engine.exact;

import java.util.LinkedHashMap;
import java.util.Map;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ExitOutcome;

/**
 * The visits of one step, or the ticks spent in it, over the time of a region or block around it.
 *
 * @param byEnding the expected reward of the runs that have ended in each way by each time
 * @param accrued the expected reward up to each time, of all runs
 * @param repeats whether one run may earn it more than once
 */
record TimedReward(
    Map<ExitOutcome, CumulativeFunction> byEnding, CumulativeFunction accrued, boolean repeats) {
  record Source(BlockStep step, boolean isTime) {}

  CumulativeFunction given(ExitOutcome ending) {
    return byEnding.getOrDefault(ending, CumulativeFunction.ZERO);
  }

  TimedReward plus(TimedReward other, CumulativeAlgebra algebra) {
    Map<ExitOutcome, CumulativeFunction> both = new LinkedHashMap<>(byEnding);
    other.byEnding.forEach((ending, reward) -> both.merge(ending, reward, algebra::sum));
    return new TimedReward(both, algebra.sum(accrued, other.accrued), true);
  }
}

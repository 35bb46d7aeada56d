package org.wql.engine.exact;

import java.util.Map;
import org.wql.engine.blocks.ExitOutcome;

/**
 * How a thread or a block may end.
 *
 * @param endings those with a probability above 0, in a repeatable order
 * @param failure the probability that it never ends
 * @param neglected at most this much probability was too small to follow
 * @param error at most this much probability may have gone the wrong way in a {@link
 *     ContinuousRace}
 */
record AbsorptionProbabilities(
    Map<ExitOutcome, Double> endings, double failure, double neglected, double error) {
  double ofCompletion() {
    return endings.entrySet().stream()
        .filter(each -> !each.getKey().isExit())
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }

  boolean mayExit() {
    return endings.keySet().stream().anyMatch(ExitOutcome::isExit);
  }
}

package org.wql.engine.paths;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.PreemptionOutcome;
import org.wql.engine.blocks.VisitCounts;

/**
 * A stretch of a run: of one thread, or of several regions side by side.
 *
 * @param cost its improbability, as {@link #cost(double)} measures it
 * @param length its states, composites and regions aside
 * @param counts those with which it ends, or that a cut keeps
 * @param preemptions if it is cut, how it stands at that instant, given what is kept
 * @param trace the steps, if it is one thread's
 * @param regions the threads, if they are several
 */
record PartialPath(
    long cost,
    double probability,
    long ticks,
    int length,
    VisitCounts counts,
    Map<PreemptionOutcome, Double> preemptions,
    @Nullable SharedPrefix trace,
    List<PartialPath> regions) {
  /** Whole numbers keep ties exact, whatever the order of adding. */
  static final double COST_UNIT = 0x1p38;

  static final PartialPath NOTHING =
      new PartialPath(
          0,
          1,
          0,
          0,
          VisitCounts.NONE,
          Map.of(PreemptionOutcome.done(VisitCounts.NONE), 1.0),
          null,
          List.of());

  /** −log p. Only certainty is free, so that every loop with a way out has a cost. */
  static long cost(double probability) {
    return probability >= 1 ? 0 : Math.max(1, Math.round(-Math.log(probability) * COST_UNIT));
  }

  /** These regions with one more, at the given position. */
  PartialPath with(int position, PartialPath region) {
    List<PartialPath> all = new ArrayList<>(regions);
    all.add(position, region);
    Map<PreemptionOutcome, Double> both = new LinkedHashMap<>();
    preemptions.forEach(
        (preemption, chance) ->
            region.preemptions.forEach(
                (other, otherChance) ->
                    both.merge(preemption.beside(other), chance * otherChance, Double::sum)));
    return new PartialPath(
        cost + region.cost,
        probability * region.probability,
        Math.max(ticks, region.ticks),
        length + region.length,
        counts.and(region.counts),
        both,
        null,
        all);
  }

  /** The same steps, in only a share of the runs that have them. */
  PartialPath scaled(double share) {
    return new PartialPath(
        cost + cost(share),
        probability * share,
        ticks,
        length,
        counts,
        preemptions,
        trace,
        regions);
  }
}

package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.wql.engine.base.Declined;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.numbers.DiscreteDistribution;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/** The distribution of time or of a cost in a race, given the exit that wins it. */
final class RaceDistributions {
  private final ChainSystem chains;
  private final Map<Integer, RaceAnalyses> byCost = new HashMap<>();
  private final Map<Integer, Ticks> units = new HashMap<>();

  RaceDistributions(ChainSystem chains) {
    this.chains = chains;
    units.put(0, chains.net().ticks());
  }

  /** The unit in which the values of a measure are whole numbers. */
  Ticks ticks(int measure) {
    return units.computeIfAbsent(measure, key -> Ticks.of(chains.net().amounts().all(measure)));
  }

  <V> V of(ChainState block, ExitOutcome ending, int measure, DistributionAlgebra<V> algebra) {
    if (!chains.isContinuousRace(block)) {
      return algebra.of(discrete(block, ending, measure));
    } else if (measure > 0) {
      return ContinuousRaceOutcomes.costs(chains, block, ending, measure).stream()
          .map(algebra::of)
          .reduce(algebra.of(Distribution.ZERO), algebra::sequence);
    }
    CumulativeFunction ends = chains.inContinuousTime(block).ending(ending);
    Ticks ticks = ticks(0);
    double total = ends.total();
    SortedMap<Double, Double> masses = new TreeMap<>();
    for (int i = 0; i < ends.jumps.length; i++) {
      if (ends.jumps[i] > 0) {
        masses.put(ticks.value(ends.jumpTimes[i]), ends.jumps[i]);
      }
    }
    // The jumps stay apart, so that a timer's time is not rounded on a grid that holds it.
    double jumps = masses.values().stream().mapToDouble(mass -> mass).sum();
    double rest = ends.continuous.value(Double.POSITIVE_INFINITY);
    List<V> parts = new ArrayList<>();
    if (rest > 0) {
      parts.add(
          algebra.scaled(
              algebra.ofContinuous(time -> ends.continuous.value(time * ticks.perUnit()) / rest),
              rest / total));
    }
    if (jumps > 0) {
      parts.add(algebra.scaled(algebra.of(DiscreteDistribution.weighted(masses)), jumps / total));
    }
    return parts.stream().reduce(algebra::either).orElseThrow();
  }

  private Distribution discrete(ChainState block, ExitOutcome ending, int measure) {
    SortedMap<Double, Double> masses = new TreeMap<>();
    for (RaceAnalysis.Event event : races(measure).exits(block).events()) {
      if (event.ending().equals(ending)) {
        PointMasses values =
            Objects.requireNonNullElseGet(
                event.weight().cost(), () -> PointMasses.single(event.time()));
        for (int i = 0; i < values.size(); i++) {
          masses.merge(
              ticks(measure).value((double) values.at(i)),
              values.mass(i) * event.weight().probability(),
              Double::sum);
        }
      }
    }
    return DiscreteDistribution.weighted(masses);
  }

  private RaceAnalyses races(int measure) {
    BlockNet net = chains.net();
    return measure == 0
        ? chains.races()
        : byCost.computeIfAbsent(
            measure,
            key ->
                new RaceAnalyses(
                    chains,
                    RunMeasures.distributionOf(
                        net,
                        measure,
                        new PointMassAlgebra(
                            ticks(measure), Double.POSITIVE_INFINITY, chains.watchdog(), 10)),
                    block -> {
                      throw new Declined(
                          "The percentiles of a cost are not worked out where regions under an own time, as in "
                              + net.describe(block.step().element())
                              + ", lie in a race.");
                    }));
  }
}

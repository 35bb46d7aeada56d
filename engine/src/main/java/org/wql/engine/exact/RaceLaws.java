package org.wql.engine.exact;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.numbers.Discrete;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;
import org.wql.engine.solution.Declined;

/** The distribution of time or of a cost in a race, given the exit that wins it. */
final class RaceLaws {
  private final Chains chains;
  private final Map<Integer, Races> byCost = new HashMap<>();
  private final Map<Integer, Ticks> units = new HashMap<>();

  RaceLaws(Chains chains) {
    this.chains = chains;
    units.put(0, chains.net().ticks());
  }

  /** The unit in which the values of a measure are whole numbers. */
  Ticks ticks(int measure) {
    return units.computeIfAbsent(measure, key -> Ticks.of(chains.net().amounts().all(measure)));
  }

  Distribution of(Spot block, Ending ending, int measure) {
    SortedMap<Double, Double> masses = new TreeMap<>();
    for (Race.Event event : races(measure).exits(block).events()) {
      if (event.ending().equals(ending)) {
        Atoms values =
            Objects.requireNonNullElseGet(event.weight().cost(), () -> Atoms.single(event.time()));
        for (int i = 0; i < values.size(); i++) {
          masses.merge(
              ticks(measure).value((double) values.at(i)),
              values.mass(i) * event.weight().probability(),
              Double::sum);
        }
      }
    }
    return Discrete.weighted(masses);
  }

  private Races races(int measure) {
    Net net = chains.net();
    return measure == 0
        ? chains.races()
        : byCost.computeIfAbsent(
            measure,
            key ->
                new Races(
                    chains,
                    Weights.distributionOf(
                        net,
                        measure,
                        new AtomAlgebra(
                            ticks(measure), Double.POSITIVE_INFINITY, chains.watchdog(), 10)),
                    block -> {
                      throw new Declined(
                          "The percentiles of a cost are not worked out where regions under an own time, as in "
                              + net.describe(block.step().element())
                              + ", lie in a race.");
                    }));
  }
}

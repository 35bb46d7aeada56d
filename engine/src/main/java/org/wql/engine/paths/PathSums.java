package org.wql.engine.paths;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.exact.ElementSums;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.numbers.DiscreteDistribution;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/** Totals, rows and percentiles over the paths that a search finds. */
public final class PathSums {
  private final Demand demand;
  private final ElementAccumulator tally;
  private final ElementSums table;
  private final double[] totals;
  private final int[] lastPath;
  private final Map<Integer, SortedMap<Double, Double>> values = new HashMap<>();

  private PathSums(BlockNet net, Demand demand) {
    this.demand = demand;
    tally = ElementAccumulator.of(net);
    table = new ElementSums(net, demand);
    totals = new double[demand.measures().size()];
    lastPath = new int[ElementIndex.of(net.problem().unfolding().stored()).size()];
    demand.spread().forEach(column -> values.put(demand.measureOf(column), new TreeMap<>()));
  }

  /**
   * Reads the search to its end.
   *
   * @param reach what every probability is divided by
   */
  public static Solution of(
      BlockNet net, Demand demand, PathSearch search, double reach, Watchdog watchdog) {
    PathSums sums = new PathSums(net, demand);
    while (search.hasNext()) {
      watchdog.check();
      sums.add(search.next(), search.count());
    }
    Map<Statistic, Figure> spread = new HashMap<>();
    demand.spread().forEach(column -> spread.put(column, Figure.exact(sums.spread(column))));
    return new Solution(
        Options.Method.PATHS,
        Figure.exact(search.coverage()),
        Arrays.stream(sums.totals).mapToObj(total -> Figure.exact(total / reach)).toList(),
        spread,
        sums.table.figures(sums.table, 1 / reach),
        search.count(),
        search.warnings());
  }

  private void add(RunPath route, int number) {
    double probability = route.probability();
    if (demand.elements()) {
      route.walk(
          (step, start, seconds) -> {
            if (step.isVisit()) {
              tally.visits(step.element(), probability, table);
              int stored = tally.stored(step.element());
              if (stored != ElementIndex.NONE && lastPath[stored] != number) {
                lastPath[stored] = number;
                table.hit(stored, probability);
              }
            }
            tally.time(step, probability * seconds, table);
          });
      return;
    }
    double[] own = route.totals();
    Arrays.setAll(totals, measure -> totals[measure] + probability * own[measure]);
    if (probability > 0) {
      values.forEach((measure, masses) -> masses.merge(own[measure], probability, Double::sum));
    }
  }

  /** Over the paths found; not a number if there are none. */
  private double spread(Statistic column) {
    SortedMap<Double, Double> masses = Objects.requireNonNull(values.get(demand.measureOf(column)));
    if (masses.isEmpty()) {
      return Double.NaN;
    }
    DiscreteDistribution found = DiscreteDistribution.weighted(masses);
    IntStream all = IntStream.range(0, found.size());
    if (column instanceof Statistic.ThresholdProbability chance) {
      return all.filter(
              i -> chance.comparison().holds(Decimals.compare(found.value(i), chance.bound())))
          .mapToDouble(found::probability)
          .sum();
    } else if (column instanceof Statistic.Quantile percentile) {
      return all.mapToDouble(found::value)
          .filter(
              value ->
                  percentile.rank() < 100
                      && found.below(0, value) >= percentile.rank() / 100 * (1 - 1e-13))
          .findFirst()
          .orElse(masses.lastKey());
    }
    return Math.sqrt(found.variance());
  }
}

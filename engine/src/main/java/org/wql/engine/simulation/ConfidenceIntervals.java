package org.wql.engine.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.wql.engine.base.Options;
import org.wql.engine.model.ElementIndex;
import org.wql.engine.numbers.Decimals;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/**
 * What a sample says about the true figures: a mean by the central limit theorem, a share by
 * Clopper and Pearson (1934) or the normal approximation, and a percentile by order statistics.
 */
final class ConfidenceIntervals {
  /** The normal quantile that leaves half a percent on each side. */
  static final double Z = 2.5758293035489;

  private static final double TAIL = (1 - Simulator.CONFIDENCE) / 2;

  /** Below this count, the normal approximation of a share is too narrow. */
  private static final long MANY = 200;

  private final SampleSums sample;
  private final Demand demand;
  private final ElementIndex stored;

  /** The runs that sums are divided by: all, or under GIVEN REACHED the successful ones. */
  private final long base;

  ConfidenceIntervals(SampleSums sample, Demand demand, ElementIndex stored, boolean givenReached) {
    this.sample = sample;
    this.demand = demand;
    this.stored = stored;
    base = givenReached ? sample.successes : sample.runs;
  }

  Solution solution(List<String> warnings) {
    List<Figure> totals = new ArrayList<>();
    double share = (double) sample.successes / (double) base;
    for (int measure = 0; measure < sample.means.length; measure++) {
      double mean = sample.means[measure];
      totals.add(
          mean(
              share * mean,
              sample.scatter[measure] + (double) sample.successes * (1 - share) * mean * mean));
    }
    Map<Statistic, Figure> spread = new HashMap<>();
    sample.values.forEach(
        (measure, list) -> {
          double[] values = list.toArray();
          if (demand.spread().stream().anyMatch(column -> column instanceof Statistic.Quantile)) {
            Arrays.sort(values);
          }
          demand.spread().stream()
              .filter(column -> demand.measureOf(column) == measure)
              .forEach(column -> spread.put(column, spread(column, values, sample.means[measure])));
        });
    return new Solution(
        Options.Method.SIMULATION,
        share(sample.successes, sample.runs),
        totals,
        spread,
        elements(),
        sample.runs,
        warnings);
  }

  private List<ElementFigures> elements() {
    List<ElementFigures> elements = new ArrayList<>();
    int width = sample.means.length + 1;
    for (int element = 0; element < sample.hits.length; element++) {
      if (sample.hits[element] > 0) {
        List<Figure> cells =
            IntStream.range(element * width, (element + 1) * width)
                .mapToObj(
                    cell ->
                        mean(
                            sample.sums[cell] / (double) base,
                            sample.squares[cell]
                                - sample.sums[cell] * sample.sums[cell] / (double) base))
                .toList();
        elements.add(
            new ElementFigures(
                stored.get(element),
                cells.get(0),
                share(sample.hits[element], base),
                cells.subList(1, width)));
      }
    }
    return elements;
  }

  private Figure mean(double mean, double scatter) {
    double count = (double) base;
    // The first correction of Student's quantile, which matters for very few runs.
    double quantile = Z * (1 + (Z * Z + 1) / (4 * (count - 1)));
    return Figure.around(
        mean,
        base < 2
            ? Double.POSITIVE_INFINITY
            : quantile * Math.sqrt(Math.max(0, scatter) / (count - 1) / count));
  }

  /** Clopper and Pearson's interval where one of the outcomes is rare. */
  private static Figure share(long count, long of) {
    double share = (double) count / (double) of;
    if (Math.min(count, of - count) >= MANY) {
      return Figure.around(
          share, (Z * Math.sqrt(share * (1 - share) * (double) of) + 0.5) / (double) of);
    }
    return new Figure(
        share,
        count == 0
            ? 0
            : BetaDistribution.of((double) count, (double) (of - count + 1))
                .inverseCumulativeProbability(TAIL),
        count == of
            ? 1
            : BetaDistribution.of((double) (count + 1), (double) (of - count))
                .inverseSurvivalProbability(TAIL));
  }

  private static Figure spread(Statistic column, double[] values, double mean) {
    if (column instanceof Statistic.ThresholdProbability chance) {
      return share(
          Arrays.stream(values)
              .filter(value -> chance.comparison().holds(Decimals.compare(value, chance.bound())))
              .count(),
          values.length);
    }
    double count = values.length;
    if (column instanceof Statistic.Quantile percentile) {
      double share = percentile.rank() / 100;
      double margin = Z * Math.sqrt(count * share * (1 - share)) + 1.5;
      double low = Math.floor(count * share - margin);
      double high = Math.ceil(count * share + margin);
      return new Figure(
          values[(int) Math.max(0, Math.ceil(count * share * (1 - 1e-13)) - 1)],
          low < 0 ? Double.NEGATIVE_INFINITY : values[(int) low],
          high > count ? Double.POSITIVE_INFINITY : values[(int) high - 1]);
    }
    double variance =
        Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
            / Math.max(1, count - 1);
    double fourth = Arrays.stream(values).map(value -> Math.pow(value - mean, 4)).sum() / count;
    // The second term is the mean's own error, which is all there is for two equally likely values.
    double error =
        Z * Math.sqrt(Math.max(0, fourth - variance * variance) / count) + Z * Z * variance / count;
    return new Figure(
        Math.sqrt(variance), Math.sqrt(Math.max(0, variance - error)), Math.sqrt(variance + error));
  }
}

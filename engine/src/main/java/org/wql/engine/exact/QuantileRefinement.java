package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.List;
import org.wql.engine.base.Comparison;
import org.wql.engine.numbers.Support;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Statistic;

/**
 * Percentiles and tail probabilities of one measure. A coarse grid says how far the distribution is
 * needed and how wide its bounds are; as they narrow in step with the cells, the next grid is
 * usually the last.
 */
final class QuantileRefinement {
  /** The precision of a chance is relative down to this, and absolute below. */
  private static final double SMALL_CHANCE = 1e-4;

  private final DistributionBounds bounds;
  private final DistributionBounds.BoundedPart run;
  private final double mean;
  private final double deviation;
  private final double precision;
  private final List<DistributionBounds.Bracket> known = new ArrayList<>();
  private boolean listable = true;

  /** The mean and the deviation may be too large, but not too small. */
  QuantileRefinement(
      DistributionBounds bounds,
      DistributionBounds.BoundedPart run,
      double mean,
      double deviation,
      double precision) {
    this.bounds = bounds;
    this.run = run;
    this.mean = mean;
    this.deviation = deviation;
    this.precision = precision;
  }

  /** How far the distribution must be known. Asking for the farthest first saves work. */
  double horizon(Statistic column) {
    if (column instanceof Statistic.ThresholdProbability chance) {
      return chance.bound() > 0 ? chance.bound() : Math.max(Math.abs(mean), 1) * 1e-9;
    }
    // By the inequalities of Cantelli and of Markov.
    double share = Math.min(((Statistic.Quantile) column).rank() / 100, 1 - 1e-15);
    double bound = mean + deviation * Math.sqrt(share / (1 - share));
    return (bounds.mayBeNegative() ? bound : Math.min(bound, mean / (1 - share))) * (1 + 1e-9);
  }

  Figure of(Statistic column) {
    if (column instanceof Statistic.Quantile percentile
        && (percentile.rank() == 0 || percentile.rank() == 100)) {
      Support support = bounds.extremes(run);
      return Figure.exact(percentile.rank() == 0 ? support.lowest() : support.highest());
    }
    double horizon = horizon(column);
    for (DistributionBounds.Bracket bracket : known) {
      Figure figure = read(column, bracket);
      boolean covers =
          column instanceof Statistic.ThresholdProbability
              ? bracket.horizon() >= horizon
              : figure.high() <= bracket.horizon();
      if (covers && shortfall(column, figure) <= 1) {
        return figure;
      }
    }
    List<DistributionBounds.Bracket> exact =
        listable ? bounds.exact(List.of(run), horizon).orElse(List.of()) : List.of();
    if (!exact.isEmpty()) {
      known.add(exact.get(0));
      return read(column, exact.get(0));
    }
    listable = false;
    return onGrid(column, horizon);
  }

  private Figure onGrid(Statistic column, double farthest) {
    double horizon = farthest;
    int cells = DistributionBounds.FEWEST_CELLS;
    while (true) {
      DistributionBounds.Bracket bracket = bounds.onGrid(List.of(run), horizon, cells).get(0);
      Figure figure = read(column, bracket);
      double shorter =
          column instanceof Statistic.Quantile
              ? Math.min(horizon, Math.max(figure.high(), farthest * 1e-12))
              : horizon;
      int finer = bounds.finer(cells, shortfall(column, figure) * shorter / horizon, shorter);
      if (finer <= cells && (shorter > horizon / 1.5 || shortfall(column, figure) <= 1)) {
        known.add(0, bracket);
        return figure;
      }
      cells = Math.max(cells, finer);
      horizon = shorter;
    }
  }

  /** How many times the error exceeds what is wanted. */
  double shortfall(Statistic column, Figure figure) {
    double size =
        Math.max(
            Math.abs(figure.value()),
            column instanceof Statistic.ThresholdProbability ? SMALL_CHANCE : 0);
    return figure.error() == 0 ? 0 : figure.error() / (precision * size);
  }

  DistributionBounds.BoundedPart part() {
    return run;
  }

  Figure read(Statistic column, DistributionBounds.Bracket bracket) {
    TruncatedDistribution low = bracket.low();
    TruncatedDistribution high = bracket.high();
    double slack = high.slack();
    if (column instanceof Statistic.ThresholdProbability chance) {
      return slack == 0
          ? Figure.exact(low.chance(chance.comparison(), chance.bound()))
          : chance(chance, low, high);
    }
    double share = ((Statistic.Quantile) column).rank() / 100;
    double most = slack == 0 ? Double.POSITIVE_INFINITY : horizon(column);
    double least = low.quantile(share - slack);
    return new Figure(
        (least + Math.min(most, high.quantile(share - slack))) / 2,
        least,
        Math.min(most, high.quantile(share + slack)));
  }

  private static Figure chance(
      Statistic.ThresholdProbability chance,
      TruncatedDistribution low,
      TruncatedDistribution high) {
    double bound = chance.bound();
    Comparison comparison = chance.comparison();
    Figure figure;
    if (comparison == Comparison.EQUAL || comparison == Comparison.NOT_EQUAL) {
      double least =
          Math.max(0, high.chance(Comparison.AT_MOST, bound) - low.chance(Comparison.LESS, bound));
      double most = low.chance(Comparison.AT_MOST, bound) - high.chance(Comparison.LESS, bound);
      figure =
          comparison == Comparison.EQUAL
              ? new Figure(least, least, most)
              : new Figure(1 - least, 1 - most, 1 - least);
    } else {
      figure = Figure.between(low.chance(comparison, bound), high.chance(comparison, bound));
    }
    return new Figure(
        figure.value(),
        Math.max(0, figure.low() - 2 * high.slack()),
        Math.min(1, figure.high() + 2 * high.slack()));
  }
}

package org.wql.engine.exact;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.wql.engine.base.Declined;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.ElementFigures;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/**
 * Widens a solution by what the interpolation in {@link ContinuousRace}s may have moved. A run
 * takes a wrong way with at most the chain's error as its probability, and then is off by no more
 * than the largest amount that can be ahead of it.
 */
final class InterpolationError {
  /** An error below this share of a figure leaves its nine digits alone. */
  private static final double INVISIBLE = 1e-9;

  private final Demand demand;
  private final boolean givenReached;
  private final double precision;
  private final double[] largest;

  /**
   * @param ahead for each measure and node, the expected amount from there on
   */
  InterpolationError(
      ChainSystem chains, Demand demand, double precision, Supplier<double[][]> ahead) {
    this.demand = demand;
    this.precision = precision;
    BlockNet net = chains.net();
    givenReached = net.problem().givenReached();
    double[][] amounts = chains.top().absorption().error() == 0 ? new double[0][] : ahead.get();
    largest = new double[amounts.length];
    Arrays.setAll(
        largest,
        measure ->
            Arrays.stream(amounts[measure]).map(Math::abs).max().orElse(0)
                + net.steps().stream()
                    .mapToDouble(step -> Math.abs(net.amounts().addedBy(step, measure).mean()))
                    .max()
                    .orElse(0)
                + (measure == 0 ? chains.longestContinuousRace() : 0));
  }

  /**
   * The solution with its bounds.
   *
   * @param error the probability of a wrong way
   * @throws Declined if success is so rare that the error is not small beside it
   */
  Solution widened(Solution solution, double error) {
    if (error == 0) {
      return solution;
    }
    Figure success = solution.success();
    double conditional = error / success.value();
    if (conditional > precision / 10) {
      throw new Declined(
          "Success is too improbable to compute with, after a race with a continuous distribution.");
    }
    double share = givenReached ? 2 * conditional : error;
    Map<Statistic, Figure> spread = new HashMap<>(solution.spread());
    spread.replaceAll(
        (statistic, figure) -> {
          if (!(statistic instanceof Statistic.StandardDeviation)) {
            return figure;
          }
          double variance = 2 * conditional * Math.pow(largest[demand.measureOf(statistic)], 2);
          return new Figure(
              figure.value(),
              Math.sqrt(Math.max(0, figure.low() * figure.low() - variance)),
              Math.sqrt(figure.high() * figure.high() + variance));
        });
    return new Solution(
        solution.method(),
        error > INVISIBLE * success.value() ? widened(success, error) : success,
        widened(solution.totals(), share),
        spread,
        solution.elements().stream()
            .map(
                row ->
                    new ElementFigures(
                        row.element(),
                        widened(row.visits(), share * (1 + row.visits().value())),
                        widened(row.probability(), share),
                        widened(row.amounts(), share)))
            .toList(),
        solution.count(),
        solution.warnings());
  }

  private List<Figure> widened(List<Figure> amounts, double share) {
    return IntStream.range(0, amounts.size())
        .mapToObj(measure -> widened(amounts.get(measure), share * largest[measure]))
        .toList();
  }

  /** A figure of exactly 0 is an amount that its element does not have. */
  private static Figure widened(Figure figure, double by) {
    return figure.value() == 0
        ? figure
        : new Figure(figure.value(), figure.low() - by, figure.high() + by);
  }
}

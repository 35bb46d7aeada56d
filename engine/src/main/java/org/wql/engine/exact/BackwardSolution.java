package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wql.engine.base.Declined;
import org.wql.engine.base.Options;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.model.Measure;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Figure;
import org.wql.engine.solution.Solution;
import org.wql.engine.solution.Statistic;

/**
 * The solutions from many starts of one net, such as the places of open cases. A backward
 * substitution gives the moments from every node at once, and a {@link JointRefinement} the rest.
 */
final class BackwardSolution {
  private final ChainSystem chains;
  private final BlockNet net;
  private final AbsorbingChain top;
  private final Demand demand;
  private final double precision;
  private final IntFunction<DistributionBounds> bounds;

  BackwardSolution(
      ChainSystem chains, Demand demand, double precision, IntFunction<DistributionBounds> bounds) {
    this.chains = chains;
    this.demand = demand;
    this.precision = precision;
    this.bounds = bounds;
    net = chains.net();
    top = chains.top();
  }

  /** By the URI of each start from which a run can succeed. */
  Map<String, Solution> from(Set<String> starts) {
    if (demand.spread().stream()
        .anyMatch(
            each ->
                each instanceof Statistic.Quantile percentile && percentile.rank() % 100 == 0)) {
      throw new Declined("The least and the greatest value are found for one start at a time.");
    } else if (top.absorption().endings().isEmpty()) {
      return Map.of();
    }
    double[] towards = top.towards(ExactSolver.SUCCESS);
    int[] nodes =
        IntStream.range(0, top.size())
            .filter(
                node ->
                    towards[node] > 0
                        && top.chainState(node).step().kind() == BlockStep.StepKind.STATE
                        && starts.contains(uri(node)))
            .toArray();
    MaximumMoments maxima =
        new MaximumMoments(
            () -> bounds.apply(0),
            precision,
            demand.spread().contains(new Statistic.StandardDeviation(Measure.TIME)));
    Expectations upperEnds = new Expectations(chains, demand, maxima, true);
    double[][] upper = upperEnds.ahead(top, ExactSolver.SUCCESS);
    Expectations lowerEnds =
        maxima.isExact() ? upperEnds : new Expectations(chains, demand, maxima, false);
    double[][] lower = maxima.isExact() ? upper : lowerEnds.ahead(top, ExactSolver.SUCCESS);
    List<Map<Statistic, Figure>> spread = spread(nodes, lowerEnds, lower, upperEnds, upper);
    Map<String, Solution> solutions = new HashMap<>();
    boolean given = net.problem().givenReached();
    InterpolationError interpolation =
        new InterpolationError(chains, demand, precision, () -> upper);
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      double success = top.absorption().failure() == 0 ? 1 : Math.min(1, towards[node]);
      List<Figure> totals =
          IntStream.range(0, upper.length)
              .mapToObj(
                  measure ->
                      Figure.between(lower[measure][node], upper[measure][node])
                          .times(given ? 1 : success))
              .toList();
      solutions.put(
          uri(node),
          interpolation.widened(
              new Solution(
                  Options.Method.EXACT,
                  Figure.exact(success),
                  totals,
                  spread.get(i),
                  List.of(),
                  0,
                  List.of()),
              top.error(node)));
    }
    return solutions;
  }

  private String uri(int node) {
    return net.scopeTree().element(top.chainState(node).step().element()).uri();
  }

  private List<Map<Statistic, Figure>> spread(
      int[] nodes,
      Expectations lowerEnds,
      double[][] lower,
      Expectations upperEnds,
      double[][] upper) {
    List<Map<Statistic, Figure>> spread =
        Arrays.stream(nodes).<Map<Statistic, Figure>>mapToObj(node -> new HashMap<>()).toList();
    if (demand.spread().isEmpty()) {
      return spread;
    }
    double[][] lowVariance = lowerEnds.varianceAhead(top, ExactSolver.SUCCESS);
    double[][] highVariance = upperEnds.varianceAhead(top, ExactSolver.SUCCESS);
    demand.spread().stream()
        .collect(Collectors.groupingBy(demand::measureOf))
        .forEach(
            (measure, statistics) -> {
              List<QuantileRefinement> starts = new ArrayList<>();
              for (int i = 0; i < nodes.length; i++) {
                int node = nodes[i];
                if (!Double.isFinite(highVariance[measure][node])) {
                  throw new Declined("A loop almost never exits.");
                }
                Figure deviation =
                    ExactSolver.deviation(
                        lower[measure][node],
                        lowVariance[measure][node],
                        upper[measure][node],
                        highVariance[measure][node]);
                spread
                    .get(i)
                    .put(
                        new Statistic.StandardDeviation(demand.measures().get(measure)), deviation);
                starts.add(
                    new QuantileRefinement(
                        bounds.apply(measure),
                        new DistributionBounds.BoundedPart(top, ExactSolver.SUCCESS, node),
                        upper[measure][node],
                        deviation.high(),
                        precision));
              }
              List<Statistic> ofDistribution =
                  statistics.stream()
                      .filter(each -> !(each instanceof Statistic.StandardDeviation))
                      .toList();
              if (!ofDistribution.isEmpty() && !starts.isEmpty()) {
                JointRefinement joint =
                    new JointRefinement(bounds.apply(measure), starts, ofDistribution);
                for (int i = 0; i < nodes.length; i++) {
                  spread.get(i).putAll(joint.figuresOf(starts.get(i)));
                }
              }
            });
    return spread;
  }
}

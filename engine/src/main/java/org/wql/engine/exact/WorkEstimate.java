package org.wql.engine.exact;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ElementAmounts;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.RunProfile;
import org.wql.engine.solution.Statistic;

/**
 * How long the grids of an exact solution would take, before any is made. A grid needs cells in
 * proportion to the rounded steps of a run divided by the precision, and each cell costs work for
 * every step and every update of the elimination. Moments are rough, taking a block to last as long
 * as its longest region. It costs a few passes over the chains.
 */
final class WorkEstimate {
  private static final double TRANSFORM = GridAlgebra.TRANSFORM + 1;

  /**
   * A chain or block.
   *
   * @param rounded the expected steps with a time on its longest way
   * @param passWork for each cell of a grid that holds its distribution
   */
  private record PartEstimate(
      RunMeasure moments,
      double steps,
      double draws,
      double rounded,
      double passWork,
      boolean random) {}

  private final ChainSystem chains;
  private final ElementAmounts amounts;
  private final Demand demand;
  private final double precision;
  private final Map<ChainState, PartEstimate> blocks = new HashMap<>();
  private final PartEstimate top;

  /** In cells times work. */
  private double work;

  WorkEstimate(ChainSystem chains, Demand demand, double precision) {
    this.chains = chains;
    this.demand = demand;
    this.precision = precision;
    amounts = chains.net().amounts();
    top = of(chains.top());
    long distributions =
        demand.spread().stream()
            .filter(each -> !(each instanceof Statistic.StandardDeviation))
            .count();
    work +=
        top.random()
            ? (double) distributions * top.passWork() * cells(top.rounded() / (2 * precision))
            : 0;
  }

  double nanos() {
    return 2 * DistributionBounds.NANOS_PER_GRID_WORK * work;
  }

  RunProfile profile() {
    RunMeasure total = top.moments();
    return new RunProfile(
        top.steps(),
        top.draws(),
        IntStream.range(0, total.mean().length)
            .mapToObj(
                measure ->
                    total.mean()[measure] == 0
                        ? 0
                        : Math.sqrt(total.variance()[measure]) / Math.abs(total.mean()[measure]))
            .toList());
  }

  /** Those of the grid that is needed, after a coarse one has shown that. */
  private static double cells(double needed) {
    int fewest = DistributionBounds.FEWEST_CELLS;
    return fewest + (needed > fewest ? 1.5 * needed : 0);
  }

  private PartEstimate of(AbsorbingChain chain) {
    TransitionMatrix matrix = chain.matrix();
    double[] towards = chain.towardsAny(ending -> true);
    RunMeasure[] ofBlocks = new RunMeasure[matrix.target().length];
    double steps = 0;
    double draws = 0;
    double rounded = 0;
    double passWork = TRANSFORM + chain.factors().updates() / 2.0;
    boolean random = false;
    for (int node = 0; node < chain.size(); node++) {
      ChainState state = chain.chainState(node);
      double visits = towards[node] > 0 ? chain.visits()[node] : 0;
      steps += visits;
      draws += matrix.first()[node + 1] - matrix.first()[node] > 1 ? visits : 0;
      if (state.step().kind() == BlockStep.StepKind.PARALLEL) {
        PartEstimate block = block(chains.inner(state));
        Arrays.fill(ofBlocks, matrix.first()[node], matrix.first()[node + 1], block.moments());
        steps += visits * block.steps();
        draws += visits * block.draws();
        rounded += visits * block.rounded();
        passWork += block.passWork();
        random |= block.random();
      } else if (state.step().clockTime().mean() > 0) {
        boolean drawn = !state.step().clockTime().isConstant();
        draws += drawn ? visits : 0;
        rounded += visits;
        passWork += TRANSFORM;
        random |= drawn;
      }
    }
    int measures = demand.measures().size();
    RunMeasure moments =
        new RunMeasure(1, new double[measures], new double[measures], RowSums.NONE, null);
    for (int measure = 0; measure < measures && towards[chain.start()] > 0; measure++) {
      AccumulatedReward reward = new AccumulatedReward(chain, towards, ofBlocks, amounts, measure);
      moments.mean()[measure] = reward.mean();
      moments.variance()[measure] = reward.variance();
    }
    return new PartEstimate(moments, steps, draws, rounded, passWork, random);
  }

  private PartEstimate block(ChainState block) {
    PartEstimate known = blocks.get(block);
    if (known != null) {
      return known;
    }
    List<PartEstimate> regions =
        chains.regions(block).stream()
            .map(this::of)
            .sorted(Comparator.comparingDouble(region -> -region.moments().mean()[0]))
            .toList();
    boolean races = chains.isRace(block);
    PartEstimate longest = regions.get(races ? regions.size() - 1 : 0);
    RunMeasure moments =
        longest.moments().withTime(longest.moments().mean()[0], longest.moments().variance()[0]);
    for (int measure = 1; measure < demand.measures().size(); measure++) {
      int cost = measure;
      moments.mean()[cost] = sum(regions, region -> region.moments().mean()[cost]);
      moments.variance()[cost] = sum(regions, region -> region.moments().variance()[cost]);
    }
    double passWork = sum(regions, region -> region.passWork() + 2 * TRANSFORM);
    boolean random = regions.stream().anyMatch(PartEstimate::random);
    if (!races
        && random
        && demand.wantsTime()
        && regions.size() > 1
        && regions.get(1).moments().mean()[0] > 0) {
      // The overlap is rounded in all regions but the longest, up to some times the second longest.
      double horizon = 3 * regions.get(1).moments().mean()[0] / longest.moments().mean()[0];
      double needed =
          sum(regions.subList(1, regions.size()), PartEstimate::rounded) * horizon / precision;
      work += passWork * (DistributionBounds.FEWEST_CELLS + cells(needed));
    }
    known =
        races
            ? new PartEstimate(
                moments,
                3 * sum(regions, PartEstimate::steps),
                sum(regions, PartEstimate::draws),
                1,
                2 * TRANSFORM,
                random)
            : new PartEstimate(
                moments,
                sum(regions, PartEstimate::steps),
                sum(regions, PartEstimate::draws),
                longest.rounded(),
                passWork,
                random);
    blocks.put(block, known);
    return known;
  }

  private static double sum(List<PartEstimate> parts, ToDoubleFunction<PartEstimate> amount) {
    return parts.stream().mapToDouble(amount).sum();
  }
}

package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ElementAccumulator;
import org.wql.engine.blocks.ExitOutcome;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.solution.Demand;

/**
 * Means, variances and rows per element, given how a chain ends. By the Markov property, the
 * expected visits of a step are its visits from the start times its probability of going on to that
 * ending. Each block is solved once, and then counts as one step.
 */
final class Expectations {
  private final ChainSystem chains;
  private final BlockNet net;
  private final Demand demand;
  private final MaximumMoments maxima;
  private final boolean upper;
  private final @Nullable ElementAccumulator tally;
  private final RunMeasures weights;
  private final RaceAnalyses races;
  private final Map<ChainState, Map<ExitOutcome, RunMeasure>> blocks = new HashMap<>();
  private final Map<AbsorbingChain, Map<ExitOutcome, RunMeasure>> regions = new HashMap<>();

  /**
   * @param upper which end to take of a time that is known only to lie between two
   */
  Expectations(ChainSystem chains, Demand demand, MaximumMoments maxima, boolean upper) {
    this.chains = chains;
    this.demand = demand;
    this.maxima = maxima;
    this.upper = upper;
    net = chains.net();
    tally = demand.elements() ? ElementAccumulator.of(net) : null;
    weights = RunMeasures.moments(net, tally);
    races =
        tally == null && demand.measures().size() == 1
            ? chains.races()
            : new RaceAnalyses(chains, weights, this::block);
  }

  /**
   * The runs of a chain that end in one way. Their rows go to the given ones, not to the weight.
   */
  RunMeasure thread(AbsorbingChain chain, ExitOutcome ending, ElementAccumulator.RowSink rows) {
    double[] towards = chain.towards(ending);
    double probability = towards[chain.start()];
    RunMeasure[] ofBlocks = blockMoves(chain, towards);
    int measures = demand.measures().size();
    double[] mean = new double[measures];
    double[] variance = new double[measures];
    for (int measure = demand.wantsTime() ? 0 : 1; measure < measures; measure++) {
      AccumulatedReward rewards =
          new AccumulatedReward(chain, towards, ofBlocks, net.amounts(), measure);
      mean[measure] = rewards.mean();
      variance[measure] = demand.spread().isEmpty() ? 0 : rewards.variance();
    }
    if (tally != null) {
      addRows(chain, towards, ofBlocks, tally, rows);
      if (demand.hits()) {
        new HittingProbabilities(chain, towards, ofBlocks, chains.watchdog()).addTo(tally, rows);
      }
    }
    return new RunMeasure(probability, mean, variance, RowSums.NONE, null);
  }

  /** For each measure and node, the mean of the runs that go on from there to the ending. */
  double[][] ahead(AbsorbingChain chain, ExitOutcome ending) {
    return byMeasure(chain, ending, AccumulatedReward::ahead);
  }

  /** As {@link #ahead}, the variance. */
  double[][] varianceAhead(AbsorbingChain chain, ExitOutcome ending) {
    return byMeasure(chain, ending, AccumulatedReward::varianceAhead);
  }

  private double[][] byMeasure(
      AbsorbingChain chain, ExitOutcome ending, Function<AccumulatedReward, double[]> byNode) {
    double[] towards = chain.towards(ending);
    RunMeasure[] ofBlocks = blockMoves(chain, towards);
    double[][] ahead = new double[demand.measures().size()][];
    Arrays.setAll(
        ahead,
        measure ->
            byNode.apply(new AccumulatedReward(chain, towards, ofBlocks, net.amounts(), measure)));
    return ahead;
  }

  /** The weight of each move that leaves a block. No other position is ever read. */
  private RunMeasure[] blockMoves(AbsorbingChain chain, double[] towards) {
    RunMeasure[] moves =
        new RunMeasure[chain.blocks().length == 0 ? 0 : chain.matrix().target().length];
    for (int node : chain.blocks()) {
      if (towards[node] > 0) {
        Map<ExitOutcome, RunMeasure> outcomes = block(chain.chainState(node));
        int move = chain.matrix().first()[node];
        for (ExitOutcome ending : chains.block(chain.chainState(node)).endings().keySet()) {
          moves[move++] = outcomes.getOrDefault(ending, weights.one());
        }
      }
    }
    return moves;
  }

  private void addRows(
      AbsorbingChain chain,
      double[] towards,
      RunMeasure[] ofBlocks,
      ElementAccumulator tally,
      ElementAccumulator.RowSink rows) {
    TransitionMatrix matrix = chain.matrix();
    double[] visits = chain.visits();
    double probability = towards[chain.start()];
    if (chain.blocks().length == 0 && !demand.wantsTime()) {
      // Without times, a large chain need not fetch its steps from memory.
      int[] visited = chain.visitedElements();
      for (int node = 0; node < visited.length; node++) {
        double times = visits[node] * (towards[node] / probability);
        if (times > 0 && visited[node] != ScopeTree.TOP) {
          tally.visits(visited[node], times, rows);
        }
      }
      return;
    }
    for (int node = 0; node < chain.size(); node++) {
      BlockStep step = chain.chainState(node).step();
      double times = visits[node] * (towards[node] / probability);
      if (times > 0 && step.kind() == BlockStep.StepKind.PARALLEL) {
        for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
          ofBlocks[move]
              .rows()
              .addTo(
                  rows,
                  visits[node]
                      * matrix.probability()[move]
                      * (towards[matrix.target()[move]] / probability));
        }
      } else if (times > 0) {
        if (step.isVisit()) {
          tally.visits(step.element(), times, rows);
        }
        tally.time(step, demand.wantsTime() ? times * step.time().mean() : 0, rows);
      }
    }
  }

  private RunMeasure region(AbsorbingChain chain, ExitOutcome ending) {
    Map<ExitOutcome, RunMeasure> known = regions.computeIfAbsent(chain, key -> new HashMap<>());
    RunMeasure weight = known.get(ending);
    if (weight == null) {
      RowSums.Accumulator rows = new RowSums.Accumulator(demand.measures().size());
      RunMeasure moments = thread(chain, ending, rows);
      weight =
          new RunMeasure(
              moments.probability(), moments.mean(), moments.variance(), rows.build(), null);
      known.put(ending, weight);
    }
    return weight;
  }

  private Map<ExitOutcome, RunMeasure> block(ChainState chainState) {
    ChainState block = chains.inner(chainState);
    Map<ExitOutcome, RunMeasure> outcomes = blocks.get(block);
    if (outcomes == null) {
      outcomes = outcomes(block);
      outcomes.replaceAll(
          (ending, weight) -> weights.spending(weight, block.step(), weight.mean()[0]));
      blocks.put(block, outcomes);
    }
    return outcomes;
  }

  private Map<ExitOutcome, RunMeasure> outcomes(ChainState block) {
    Map<ExitOutcome, RunMeasure> outcomes = new LinkedHashMap<>();
    List<AbsorbingChain> inside = chains.regions(block);
    chains
        .uncut(block)
        .forEach(
            (ending, endings) -> {
              List<MaximumMoments.Region> parts = new ArrayList<>();
              RunMeasure all = weights.one();
              for (int region = 0; region < inside.size(); region++) {
                RunMeasure own = region(inside.get(region), endings.get(region));
                parts.add(
                    new MaximumMoments.Region(
                        inside.get(region), endings.get(region), own.mean()[0], own.variance()[0]));
                all = weights.both(all, own);
              }
              if (demand.wantsTime()) {
                MaximumMoments.Moments longest = maxima.of(block, ending, parts, upper);
                all = all.withTime(longest.mean(), longest.variance());
              }
              outcomes.put(ending, all);
            });
    if (chains.isContinuousRace(block)) {
      outcomes.putAll(new ContinuousRaceOutcomes(chains, block, demand, weights).exits());
    } else if (chains.isRace(block)) {
      for (RaceAnalysis.Event event : races.exits(block).events()) {
        weights.collect(
            outcomes,
            event.ending(),
            event.weight().withTime(net.ticks().value((double) event.time()), 0));
      }
    }
    return outcomes;
  }
}

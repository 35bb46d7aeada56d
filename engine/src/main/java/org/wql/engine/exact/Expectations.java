package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.solution.Demand;
import org.wql.engine.solution.Tally;

/**
 * Means, variances and rows. A step's expected visits, given the ending, are its visits from the
 * start times its chance of going on to that ending.
 */
final class Expectations {
  private final Chains chains;
  private final Net net;
  private final Demand demand;
  private final Maxima maxima;
  private final boolean upper;
  private final @Nullable Tally tally;
  private final Weights weights;
  private final Races races;
  private final Map<Spot, Map<Ending, Weight>> blocks = new HashMap<>();
  private final Map<Chain, Map<Ending, Weight>> regions = new HashMap<>();

  /**
   * @param upper which end to take of a time that is known only to lie between two
   */
  Expectations(Chains chains, Demand demand, Maxima maxima, boolean upper) {
    this.chains = chains;
    this.demand = demand;
    this.maxima = maxima;
    this.upper = upper;
    net = chains.net();
    tally = demand.elements() ? Tally.of(net) : null;
    weights = Weights.moments(net, tally);
    races =
        tally == null && demand.measures().size() == 1
            ? chains.races()
            : new Races(chains, weights, this::block);
  }

  /**
   * The runs of a chain that end in one way. Their rows go to the given ones, not to the weight.
   */
  Weight strand(Chain chain, Ending ending, Tally.Rows rows) {
    double[] towards = chain.towards(ending);
    double probability = towards[chain.start()];
    Weight[] ofBlocks = blockMoves(chain, towards);
    int measures = demand.measures().size();
    double[] mean = new double[measures];
    double[] variance = new double[measures];
    for (int measure = demand.wantsTime() ? 0 : 1; measure < measures; measure++) {
      Rewards rewards = new Rewards(chain, towards, ofBlocks, net.amounts(), measure);
      mean[measure] = rewards.mean();
      variance[measure] = demand.spread().isEmpty() ? 0 : rewards.variance();
    }
    if (tally != null) {
      addRows(chain, towards, ofBlocks, tally, rows);
      if (demand.hits()) {
        new Hits(chain, towards, ofBlocks, chains.watchdog()).addTo(tally, rows);
      }
    }
    return new Weight(probability, mean, variance, RowSums.NONE, null);
  }

  /** For each measure and node, the mean of the runs that go on from there to the ending. */
  double[][] ahead(Chain chain, Ending ending) {
    double[] towards = chain.towards(ending);
    Weight[] ofBlocks = blockMoves(chain, towards);
    double[][] ahead = new double[demand.measures().size()][];
    Arrays.setAll(
        ahead, measure -> new Rewards(chain, towards, ofBlocks, net.amounts(), measure).ahead());
    return ahead;
  }

  /** The weight of each move that leaves a block. No other position is ever read. */
  private Weight[] blockMoves(Chain chain, double[] towards) {
    Weight[] moves = new Weight[chain.blocks().length == 0 ? 0 : chain.links().target().length];
    for (int node : chain.blocks()) {
      if (towards[node] > 0) {
        Map<Ending, Weight> outcomes = block(chain.spot(node));
        int move = chain.links().first()[node];
        for (Ending ending : chains.block(chain.spot(node)).endings().keySet()) {
          moves[move++] = outcomes.getOrDefault(ending, weights.one());
        }
      }
    }
    return moves;
  }

  private void addRows(
      Chain chain, double[] towards, Weight[] ofBlocks, Tally tally, Tally.Rows rows) {
    Links links = chain.links();
    double[] visits = chain.visits();
    double probability = towards[chain.start()];
    for (int node = 0; node < chain.size(); node++) {
      Step step = chain.spot(node).step();
      double times = visits[node] * (towards[node] / probability);
      if (times > 0 && step.kind() == Step.Kind.PARALLEL) {
        for (int move = links.first()[node]; move < links.first()[node + 1]; move++) {
          ofBlocks[move]
              .rows()
              .addTo(
                  rows,
                  visits[node]
                      * links.probability()[move]
                      * (towards[links.target()[move]] / probability));
        }
      } else if (times > 0) {
        if (step.isVisit()) {
          tally.visits(step.element(), times, rows);
        }
        tally.time(step, demand.wantsTime() ? times * step.time().mean() : 0, rows);
      }
    }
  }

  private Weight region(Chain chain, Ending ending) {
    Map<Ending, Weight> known = regions.computeIfAbsent(chain, key -> new HashMap<>());
    Weight weight = known.get(ending);
    if (weight == null) {
      RowSums.Builder rows = new RowSums.Builder(demand.measures().size());
      Weight moments = strand(chain, ending, rows);
      weight =
          new Weight(moments.probability(), moments.mean(), moments.variance(), rows.build(), null);
      known.put(ending, weight);
    }
    return weight;
  }

  private Map<Ending, Weight> block(Spot spot) {
    Spot block = chains.inner(spot);
    Map<Ending, Weight> outcomes = blocks.get(block);
    if (outcomes == null) {
      outcomes = outcomes(block);
      outcomes.replaceAll(
          (ending, weight) -> weights.spending(weight, block.step(), weight.mean()[0]));
      blocks.put(block, outcomes);
    }
    return outcomes;
  }

  private Map<Ending, Weight> outcomes(Spot block) {
    Map<Ending, Weight> outcomes = new LinkedHashMap<>();
    List<Chain> inside = chains.regions(block);
    chains
        .uncut(block)
        .forEach(
            (ending, endings) -> {
              List<Maxima.Region> parts = new ArrayList<>();
              Weight all = weights.one();
              for (int region = 0; region < inside.size(); region++) {
                Weight own = region(inside.get(region), endings.get(region));
                parts.add(
                    new Maxima.Region(
                        inside.get(region), endings.get(region), own.mean()[0], own.variance()[0]));
                all = weights.both(all, own);
              }
              if (demand.wantsTime()) {
                Maxima.Moments longest = maxima.of(block, ending, parts, upper);
                all = all.withTime(longest.mean(), longest.variance());
              }
              outcomes.put(ending, all);
            });
    if (chains.isRace(block)) {
      for (Race.Event event : races.exits(block).events()) {
        weights.collect(
            outcomes,
            event.ending(),
            event.weight().withTime(net.ticks().value((double) event.time()), 0));
      }
    }
    return outcomes;
  }
}

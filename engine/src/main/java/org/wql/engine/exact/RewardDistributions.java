package org.wql.engine.exact;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;

/**
 * The distribution of one measure over the runs of a chain, by state elimination (as in the flow
 * graphs of Mason, 1953): the elimination that solves the chain is repeated with distributions in
 * place of probabilities. It costs one convolution for each update of that elimination.
 */
final class RewardDistributions<V> {
  private final ChainSystem chains;
  private final BlockNet net;
  private final int measure;
  private final DistributionAlgebra<V> algebra;
  private final RaceDistributions raceDistributions;
  private final Map<AbsorbingChain, Map<ExitOutcome, V>> threads = new HashMap<>();

  RewardDistributions(
      ChainSystem chains,
      int measure,
      DistributionAlgebra<V> algebra,
      RaceDistributions raceDistributions) {
    this.chains = chains;
    this.measure = measure;
    this.algebra = algebra;
    this.raceDistributions = raceDistributions;
    net = chains.net();
  }

  /** The distribution given the ending. */
  V given(AbsorbingChain chain, ExitOutcome ending) {
    return algebra.scaled(part(chain, ending), 1 / chain.towards(ending)[chain.start()]);
  }

  private V part(AbsorbingChain chain, ExitOutcome ending) {
    Map<ExitOutcome, V> known = threads.computeIfAbsent(chain, key -> new HashMap<>());
    V distribution = known.get(ending);
    if (distribution == null) {
      distribution = eliminate(chain, ending);
      known.put(ending, distribution);
    }
    return distribution;
  }

  private V eliminate(AbsorbingChain chain, ExitOutcome ending) {
    double[] towards = chain.towards(ending);
    int[] lastUse = chain.factors().lastUses();
    int end = chain.size();
    Map<Integer, NavigableMap<Integer, V>> rows = new HashMap<>();
    NavigableMap<Integer, V> row = new TreeMap<>();
    for (int node = 0; node < chain.size(); node++) {
      if (towards[node] == 0) {
        continue;
      }
      row = moves(chain, node, towards);
      while (row.firstKey() < node) {
        Map.Entry<Integer, V> earlier = row.pollFirstEntry();
        int via = earlier.getKey();
        // A row can take megabytes, so it is dropped after its last use.
        Map<Integer, V> onward =
            Objects.requireNonNull(lastUse[via] == node ? rows.remove(via) : rows.get(via));
        algebra.keep(lastUse[via] == node ? -onward.size() : 0);
        for (Map.Entry<Integer, V> next : onward.entrySet()) {
          row.merge(
              next.getKey(),
              algebra.sequence(earlier.getValue(), next.getValue()),
              algebra::either);
        }
      }
      V loop = row.remove(node);
      if (loop != null) {
        V looping = algebra.repeated(loop, chain.factors().leaving(node));
        row.replaceAll((next, distribution) -> algebra.sequence(looping, distribution));
      }
      algebra.keep(row.size());
      rows.put(node, row);
    }
    return Objects.requireNonNull(row.get(end));
  }

  /** A node's moves by their target. The one past all nodes stands for the ending. */
  private NavigableMap<Integer, V> moves(AbsorbingChain chain, int node, double[] towards) {
    NavigableMap<Integer, V> row = new TreeMap<>();
    ChainState chainState = chain.chainState(node);
    TransitionMatrix matrix = chain.matrix();
    if (chainState.step().kind() == BlockStep.StepKind.PARALLEL
        && (measure > 0 || !chainState.step().isOffClock())) {
      int move = matrix.first()[node];
      for (ExitOutcome ending : chains.block(chainState).endings().keySet()) {
        if (towards[matrix.target()[move]] > 0) {
          row.merge(
              matrix.target()[move],
              block(chainState, ending, matrix.probability()[move]),
              algebra::either);
        }
        move++;
      }
      return row;
    }
    V own = algebra.of(net.amounts().addedBy(chainState.step(), measure));
    if (chainState.step().kind() == BlockStep.StepKind.END) {
      row.put(chain.size(), own);
    }
    for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
      if (towards[matrix.target()[move]] > 0) {
        row.merge(
            matrix.target()[move],
            algebra.scaled(own, matrix.probability()[move]),
            algebra::either);
      }
    }
    return row;
  }

  private V block(ChainState block, ExitOutcome ending, double probability) {
    List<ExitOutcome> parts = chains.uncut(block).get(ending);
    if (parts == null) {
      return algebra.scaled(raceDistributions.of(block, ending, measure, algebra), probability);
    }
    List<AbsorbingChain> regions = chains.regions(block);
    V all = part(regions.get(0), parts.get(0));
    for (int region = 1; region < regions.size(); region++) {
      V own = part(regions.get(region), parts.get(region));
      all = measure == 0 ? algebra.maximum(all, own) : algebra.sequence(all, own);
    }
    return all;
  }
}

package org.wql.engine.exact;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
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

  /**
   * Something made of the distribution of each part, given its ending. Parts of one chain come from
   * one elimination, backwards from the ending, and each is let go as soon as it is used.
   */
  <R> List<R> given(
      List<DistributionBounds.BoundedPart> parts,
      BiFunction<DistributionBounds.BoundedPart, V, R> use) {
    Map<DistributionBounds.BoundedPart, R> made = new HashMap<>();
    Map<Map.Entry<AbsorbingChain, ExitOutcome>, BitSet> starts = new LinkedHashMap<>();
    parts.forEach(
        part ->
            starts
                .computeIfAbsent(Map.entry(part.chain(), part.ending()), key -> new BitSet())
                .set(part.start()));
    starts.forEach(
        (runs, nodes) ->
            eliminate(
                runs.getKey(),
                runs.getValue(),
                nodes,
                (node, distribution) -> {
                  DistributionBounds.BoundedPart part =
                      new DistributionBounds.BoundedPart(runs.getKey(), runs.getValue(), node);
                  made.put(
                      part, use.apply(part, algebra.scaled(distribution, 1 / part.probability())));
                }));
    return parts.stream().<R>map(part -> Objects.requireNonNull(made.get(part))).toList();
  }

  private V part(AbsorbingChain chain, ExitOutcome ending) {
    Map<ExitOutcome, V> known = threads.computeIfAbsent(chain, key -> new HashMap<>());
    if (!known.containsKey(ending)) {
      BitSet start = new BitSet();
      start.set(chain.start());
      eliminate(chain, ending, start, (node, distribution) -> known.put(ending, distribution));
    }
    return Objects.requireNonNull(known.get(ending));
  }

  /**
   * @param starts the start of the chain, or nodes on no loop, whose rows then lead only to the end
   */
  private void eliminate(
      AbsorbingChain chain, ExitOutcome ending, BitSet starts, BiConsumer<Integer, V> found) {
    double[] towards = chain.towards(ending);
    BitSet needed = chain.matrix().reachable(starts);
    int[] lastUse = chain.factors().lastUses(needed);
    int end = chain.size();
    Map<Integer, NavigableMap<Integer, V>> rows = new HashMap<>();
    for (int node = needed.nextSetBit(0); node >= 0; node = needed.nextSetBit(node + 1)) {
      if (towards[node] == 0) {
        continue;
      }
      NavigableMap<Integer, V> row = moves(chain, node, towards);
      while (row.firstKey() < node) {
        Map.Entry<Integer, V> earlier = row.pollFirstEntry();
        int via = earlier.getKey();
        // A row can take megabytes, so it is dropped after its last use.
        Map<Integer, V> onward =
            Objects.requireNonNull(lastUse[via] == node ? rows.remove(via) : rows.get(via));
        algebra.keep(lastUse[via] == node ? -onward.size() : 0);
        for (Map.Entry<Integer, V> next : onward.entrySet()) {
          V other = row.get(next.getKey());
          row.put(
              next.getKey(),
              other == null
                  ? algebra.sequence(earlier.getValue(), next.getValue())
                  : algebra.eitherOrSequence(other, earlier.getValue(), next.getValue()));
        }
      }
      V loop = row.remove(node);
      if (loop != null) {
        V looping = algebra.repeated(loop, chain.factors().leaving(node));
        row.replaceAll((next, distribution) -> algebra.sequence(looping, distribution));
      }
      if (starts.get(node)) {
        found.accept(node, Objects.requireNonNull(row.get(end)));
      }
      if (lastUse[node] > 0) {
        algebra.keep(row.size());
        rows.put(node, row);
      }
    }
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

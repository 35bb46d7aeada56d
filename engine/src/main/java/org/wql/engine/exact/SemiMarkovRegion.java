package org.wql.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.wql.engine.base.Declined;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ExitOutcome;

/**
 * One region of a {@link ContinuousRace} as a semi-Markov process (Pyke, 1961): when it ends in
 * each way, and what it has done by each time. Its Markov renewal equations are solved by the
 * elimination of its chain, with convolutions in place of products; a forward and a backward
 * substitution then give the times before and after each step, so a reward costs a few more
 * convolutions.
 */
final class SemiMarkovRegion {
  private final ChainSystem chains;
  private final AbsorbingChain chain;
  private final TransitionMatrix matrix;
  private final CumulativeAlgebra algebra;

  /** For each move, its probability spread over the time of the step before it. */
  private final CumulativeFunction[] moves;

  private final List<Map<Integer, CumulativeFunction>> lower = new ArrayList<>();
  private final List<NavigableMap<Integer, CumulativeFunction>> upper = new ArrayList<>();
  private final List<CumulativeFunction> loops = new ArrayList<>();
  private final Map<ExitOutcome, Integer> columns = new LinkedHashMap<>();
  private final Map<ExitOutcome, CumulativeFunction> endings = new LinkedHashMap<>();

  SemiMarkovRegion(ChainSystem chains, AbsorbingChain chain, CumulativeAlgebra algebra) {
    this.chains = chains;
    this.chain = chain;
    this.algebra = algebra;
    matrix = chain.matrix();
    moves = new CumulativeFunction[matrix.target().length];
    chain
        .absorption()
        .endings()
        .keySet()
        .forEach(ending -> columns.put(ending, chain.size() + columns.size()));
    for (int node = 0; node < chain.size(); node++) {
      eliminate(node, row(node));
    }
    columns.forEach(
        (ending, column) ->
            endings.put(
                ending, upper.get(chain.start()).getOrDefault(column, CumulativeFunction.ZERO)));
  }

  private NavigableMap<Integer, CumulativeFunction> row(int node) {
    ChainState state = chain.chainState(node);
    BlockStep step = state.step();
    NavigableMap<Integer, CumulativeFunction> row = new TreeMap<>();
    int first = matrix.first()[node];
    if (step.kind() == BlockStep.StepKind.END && columns.containsKey(chain.ending(node))) {
      row.put(columns.get(chain.ending(node)), CumulativeFunction.ONE);
    } else if (step.kind() == BlockStep.StepKind.PARALLEL && !step.isOffClock()) {
      int move = first;
      for (ExitOutcome ending : chains.block(state).endings().keySet()) {
        moves[move++] = chains.inContinuousTime(state).ending(ending);
      }
    } else {
      if (step.kind() == BlockStep.StepKind.PARALLEL) {
        chains.races().requireEnd(state);
      }
      CumulativeFunction time = algebra.of(step.clockTime(), chains.net().ticks());
      for (int move = first; move < matrix.first()[node + 1]; move++) {
        moves[move] = time.scaled(matrix.probability()[move]);
      }
    }
    for (int move = first; move < matrix.first()[node + 1]; move++) {
      row.merge(matrix.target()[move], moves[move], algebra::sum);
    }
    return row;
  }

  private void eliminate(int node, NavigableMap<Integer, CumulativeFunction> row) {
    Map<Integer, CumulativeFunction> earlier = new TreeMap<>();
    while (!row.isEmpty() && row.firstKey() < node) {
      Map.Entry<Integer, CumulativeFunction> via = row.pollFirstEntry();
      earlier.put(via.getKey(), via.getValue());
      upper
          .get(via.getKey())
          .forEach(
              (next, onward) ->
                  row.merge(next, algebra.convolution(via.getValue(), onward), algebra::sum));
    }
    CumulativeFunction rounds =
        algebra.repeated(Objects.requireNonNullElse(row.remove(node), CumulativeFunction.ZERO));
    row.replaceAll((next, onward) -> algebra.convolution(rounds, onward));
    lower.add(earlier);
    upper.add(row);
    loops.add(rounds);
  }

  /** The probability of having ended in each way by each time. */
  Map<ExitOutcome, CumulativeFunction> endings() {
    return endings;
  }

  /** The wanted rewards of its steps, and of the blocks inside it. */
  Map<TimedReward.Source, TimedReward> rewards(Predicate<TimedReward.Source> wanted) {
    Map<TimedReward.Source, TimedReward> rewards = new LinkedHashMap<>();
    Substitution paths = new Substitution();
    for (int node = 0; node < chain.size(); node++) {
      ChainState state = chain.chainState(node);
      BlockStep step = state.step();
      boolean isBlock = step.kind() == BlockStep.StepKind.PARALLEL;
      if (isBlock && step.isOffClock()) {
        throw new Declined(
            "Costs and rows are not worked out where regions under an own time, as in "
                + chains.net().describe(step.element())
                + ", lie in a race with a continuous distribution.");
      }
      Map<TimedReward.Source, TimedReward> own = new LinkedHashMap<>();
      TimedReward.Source visits = new TimedReward.Source(step, false);
      if (wanted.test(visits)) {
        own.put(visits, paths.through(node, move -> moves[move], CumulativeFunction.ONE, false));
      }
      TimedReward.Source time = new TimedReward.Source(step, true);
      if (wanted.test(time)) {
        own.put(time, timeIn(node, paths));
      }
      if (isBlock) {
        int at = node;
        List<ExitOutcome> ways = List.copyOf(chains.block(state).endings().keySet());
        chains
            .inContinuousTime(state)
            .rewards(wanted)
            .forEach(
                (source, inside) ->
                    own.put(
                        source,
                        paths.through(
                            at,
                            move -> inside.given(ways.get(move - matrix.first()[at])),
                            inside.accrued(),
                            inside.repeats())));
      }
      own.forEach(
          (source, reward) ->
              rewards.merge(source, reward, (one, other) -> one.plus(other, algebra)));
    }
    return rewards;
  }

  private TimedReward timeIn(int node, Substitution paths) {
    BlockStep step = chain.chainState(node).step();
    if (step.kind() == BlockStep.StepKind.STUCK
        || (step.kind() == BlockStep.StepKind.PARALLEL && matrix.leak()[node] > 0)) {
      throw new Declined(
          chains.net().describe(step.element())
              + " may never end, and lies in a race with a continuous distribution.");
    }
    CumulativeFunction ends =
        Arrays.stream(moves, matrix.first()[node], matrix.first()[node + 1])
            .reduce(CumulativeFunction.ZERO, algebra::sum);
    return paths.through(
        node, move -> algebra.timeWeighted(moves[move]), algebra.timeSpent(ends), false);
  }

  /** The times before and after each node, worked out only as far as they are asked for. */
  private final class Substitution {
    private final Map<Integer, CumulativeFunction> before = new HashMap<>();
    private final Map<List<Integer>, CumulativeFunction> after = new HashMap<>();
    private final Map<Integer, List<Integer>> usedBy = new HashMap<>();

    Substitution() {
      for (int node = 0; node < chain.size(); node++) {
        for (int via : lower.get(node).keySet()) {
          usedBy.computeIfAbsent(via, key -> new ArrayList<>()).add(node);
        }
      }
    }

    /** A reward of one node, given for one visit by the move that it ends with, over the region. */
    TimedReward through(
        int node,
        IntFunction<CumulativeFunction> byMove,
        CumulativeFunction accrued,
        boolean repeats) {
      Map<ExitOutcome, CumulativeFunction> byEnding = new LinkedHashMap<>();
      columns.forEach(
          (ending, column) -> {
            CumulativeFunction onward = CumulativeFunction.ZERO;
            for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
              onward =
                  algebra.sum(
                      onward,
                      algebra.convolution(
                          byMove.apply(move), after(matrix.target()[move], column)));
            }
            byEnding.put(ending, algebra.convolution(before(node), onward));
          });
      return new TimedReward(
          byEnding,
          algebra.convolution(before(node), accrued),
          repeats || chain.factors().liesOnLoop(node));
    }

    /** The expected visits of a node that have started by each time. */
    private CumulativeFunction before(int node) {
      CumulativeFunction known = before.get(node);
      if (known == null) {
        known = node == chain.start() ? CumulativeFunction.ONE : CumulativeFunction.ZERO;
        for (int later : usedBy.getOrDefault(node, List.of())) {
          known =
              algebra.sum(
                  known,
                  algebra.convolution(
                      before(later), Objects.requireNonNull(lower.get(later).get(node))));
        }
        known = algebra.convolution(known, loops.get(node));
        before.put(node, known);
      }
      return known;
    }

    /** The time from the start of a node to an ending. */
    private CumulativeFunction after(int node, int column) {
      CumulativeFunction known = after.get(List.of(node, column));
      if (known == null) {
        known = upper.get(node).getOrDefault(column, CumulativeFunction.ZERO);
        for (Map.Entry<Integer, CumulativeFunction> next :
            upper.get(node).headMap(chain.size()).entrySet()) {
          known =
              algebra.sum(
                  known, algebra.convolution(next.getValue(), after(next.getKey(), column)));
        }
        after.put(List.of(node, column), known);
      }
      return known;
    }
  }
}

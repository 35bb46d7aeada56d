package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Declined;
import org.wql.engine.binding.VisitPeriodicity;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.blocks.Successors;
import org.wql.engine.blocks.VisitCounts;

/**
 * The states that a thread can reach from one start, in postorder, and the moves between them. A
 * state is a step with the visit counts that can still matter.
 */
final class StateSpace {
  private static final long BYTES_PER_WAITING_CHAIN_STATE = 160;
  private static final long BYTES_PER_LINK = 24;

  /** A rule that tells every visit apart is followed this far before the solver gives up. */
  private static final int MOST_DISTINCT_VISITS = 20_000;

  final ChainState[] chainStates;
  final TransitionMatrix matrix;

  /** The nodes that end the thread, and those that run a block. */
  final int[] ends;

  final int[] blocks;

  /** For each node, the element that it visits, or {@link ScopeTree#TOP}. */
  final int[] visitedElements;

  /**
   * Without blocks and counts, the state space is one more form of the net, and is kept with it.
   */
  private record Flat(@Nullable StateSpace space) {}

  private StateSpace(ChainSystem chains, ChainState start) {
    StateNumbering numbers = new StateNumbering(chains.net(), start.step().thread());
    numbers.of(start);
    TransitionMatrix found = explore(chains, numbers);
    int[] place = found.postorder();
    matrix = found.renumbered(place);
    chainStates = new ChainState[place.length];
    for (int node = 0; node < place.length; node++) {
      chainStates[place[node]] = numbers.get(node);
    }
    visitedElements =
        Arrays.stream(chainStates)
            .map(ChainState::step)
            .mapToInt(step -> step.isVisit() ? step.element() : ScopeTree.TOP)
            .toArray();
    ends = nodes(BlockStep.StepKind.END);
    blocks = nodes(BlockStep.StepKind.PARALLEL);
  }

  static StateSpace of(ChainSystem chains, ChainState start) {
    BlockNet net = chains.net();
    StateSpace kept = null;
    if (start.step().equals(net.top().entry()) && net.counterCount() == 0) {
      kept =
          net.derived(
                  Flat.class,
                  flat ->
                      new Flat(
                          flat.steps().stream()
                                  .anyMatch(step -> step.kind() == BlockStep.StepKind.PARALLEL)
                              ? null
                              : new StateSpace(chains, start)))
              .space();
    }
    if (kept == null) {
      return new StateSpace(chains, start);
    }
    chains.unfolding().spend(Math.max(0, kept.chainStates.length - chains.unfolding().spent()));
    return kept;
  }

  private int[] nodes(BlockStep.StepKind kind) {
    return IntStream.range(0, chainStates.length)
        .filter(node -> chainStates[node].step().kind() == kind)
        .toArray();
  }

  private static TransitionMatrix explore(ChainSystem chains, StateNumbering numbers) {
    BlockNet net = chains.net();
    IntArrayList first = IntArrayList.from(0);
    IntArrayList target = new IntArrayList();
    DoubleArrayList probability = new DoubleArrayList();
    DoubleArrayList leak = new DoubleArrayList();
    for (int node = 0; node < numbers.size(); node++) {
      // Each count takes memory too.
      chains.unfolding().spend(1 + net.counterCount() / 24);
      int waiting = numbers.size();
      ChainState chainState = numbers.get(node);
      if (chainState.step().kind() == BlockStep.StepKind.PARALLEL) {
        AbsorptionProbabilities block = chains.block(chainState);
        block
            .endings()
            .forEach(
                (ending, chance) -> {
                  target.add(numbers.of(net.after(chainState, ending)));
                  probability.add(chance);
                });
        leak.add(block.failure());
      } else {
        requirePeriodicity(net, chainState);
        VisitCounts counts = net.counted(chainState);
        Successors moves = chainState.step().moves(counts);
        for (int move = 0; move < moves.size(); move++) {
          target.add(numbers.of(net.chainState(moves.step(move), counts)));
          probability.add(moves.probability(move));
        }
        leak.add(chainState.step().kind() == BlockStep.StepKind.END ? 1 : 0);
      }
      // States that wait their turn can far outnumber those that have had it.
      chains
          .unfolding()
          .keep(
              BYTES_PER_WAITING_CHAIN_STATE * (numbers.size() - waiting - 1)
                  + BYTES_PER_LINK * (target.size() - first.get(node)));
      first.add(target.size());
    }
    return new TransitionMatrix(
        first.toArray(), target.toArray(), probability.toArray(), leak.toArray());
  }

  private static void requirePeriodicity(BlockNet net, ChainState chainState) {
    int counter = chainState.step().counter();
    if (counter != BlockStep.NO_COUNTER
        && chainState.counts().get(counter) > MOST_DISTINCT_VISITS
        && net.periodicity(counter).equals(VisitPeriodicity.NONE)) {
      throw new Declined(
          "A guard at "
              + net.describe(chainState.step().element())
              + " may tell every visit apart, and its loop has no last visit.");
    }
  }
}

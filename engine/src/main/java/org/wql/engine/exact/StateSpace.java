package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Declined;
import org.wql.engine.binding.VisitPeriodicity;
import org.wql.engine.blocks.BlockNet;
import org.wql.engine.blocks.BlockStep;
import org.wql.engine.blocks.ChainState;
import org.wql.engine.blocks.Successors;
import org.wql.engine.blocks.VisitCounts;

/** The spots that a strand can get to from one start, in postorder, and the moves between them. */
final class StateSpace {
  private static final long BYTES_PER_WAITING_SPOT = 160;
  private static final long BYTES_PER_LINK = 24;

  /** A rule that tells every visit apart is followed this far before the solver gives up. */
  private static final int MOST_DISTINCT_VISITS = 20_000;

  final ChainState[] spots;
  final TransitionMatrix links;

  /** The nodes that end the strand, and those that run a block. */
  final int[] ends;

  final int[] blocks;

  /** Without blocks and counts, the layout is one more form of the net, and is kept with it. */
  private record Flat(@Nullable StateSpace layout) {}

  private StateSpace(ChainSystem chains, ChainState start) {
    StateNumbering numbers = new StateNumbering(chains.net(), start.step().strand());
    numbers.of(start);
    TransitionMatrix found = explore(chains, numbers);
    int[] place = found.postorder();
    links = found.renumbered(place);
    spots = new ChainState[place.length];
    for (int node = 0; node < place.length; node++) {
      spots[place[node]] = numbers.get(node);
    }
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
              .layout();
    }
    if (kept == null) {
      return new StateSpace(chains, start);
    }
    chains.unfolding().spend(Math.max(0, kept.spots.length - chains.unfolding().spent()));
    return kept;
  }

  private int[] nodes(BlockStep.StepKind kind) {
    return IntStream.range(0, spots.length)
        .filter(node -> spots[node].step().kind() == kind)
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
      ChainState spot = numbers.get(node);
      if (spot.step().kind() == BlockStep.StepKind.PARALLEL) {
        AbsorptionProbabilities block = chains.block(spot);
        block
            .endings()
            .forEach(
                (ending, chance) -> {
                  target.add(numbers.of(net.after(spot, ending)));
                  probability.add(chance);
                });
        leak.add(block.failure());
      } else {
        requireRhythm(net, spot);
        VisitCounts counts = net.counted(spot);
        Successors moves = spot.step().moves(counts);
        for (int move = 0; move < moves.size(); move++) {
          target.add(numbers.of(net.spot(moves.step(move), counts)));
          probability.add(moves.probability(move));
        }
        leak.add(spot.step().kind() == BlockStep.StepKind.END ? 1 : 0);
      }
      // Spots that wait their turn can far outnumber those that have had it.
      chains
          .unfolding()
          .keep(
              BYTES_PER_WAITING_SPOT * (numbers.size() - waiting - 1)
                  + BYTES_PER_LINK * (target.size() - first.get(node)));
      first.add(target.size());
    }
    return new TransitionMatrix(
        first.toArray(), target.toArray(), probability.toArray(), leak.toArray());
  }

  private static void requireRhythm(BlockNet net, ChainState spot) {
    int counter = spot.step().counter();
    if (counter != BlockStep.NO_COUNTER
        && spot.counts().get(counter) > MOST_DISTINCT_VISITS
        && net.rhythm(counter).equals(VisitPeriodicity.NONE)) {
      throw new Declined(
          "A guard at "
              + net.describe(spot.step().element())
              + " may tell every visit apart, and its loop has no last visit.");
    }
  }
}

package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Moves;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.rules.Rhythm;
import org.wql.engine.solution.Declined;

/** The spots that a strand can get to from one start, in postorder, and the moves between them. */
final class Layout {
  private static final long BYTES_PER_WAITING_SPOT = 160;
  private static final long BYTES_PER_LINK = 24;

  /** A rule that tells every visit apart is followed this far before the solver gives up. */
  private static final int MOST_DISTINCT_VISITS = 20_000;

  final Spot[] spots;
  final Links links;

  /** The nodes that end the strand, and those that run a block. */
  final int[] ends;

  final int[] blocks;

  /** Without blocks and counts, the layout is one more form of the net, and is kept with it. */
  private record Flat(@Nullable Layout layout) {}

  private Layout(Chains chains, Spot start) {
    SpotNumbers numbers = new SpotNumbers(chains.net(), start.step().strand());
    numbers.of(start);
    Links found = explore(chains, numbers);
    int[] place = found.postorder();
    links = found.renumbered(place);
    spots = new Spot[place.length];
    for (int node = 0; node < place.length; node++) {
      spots[place[node]] = numbers.get(node);
    }
    ends = nodes(Step.Kind.END);
    blocks = nodes(Step.Kind.PARALLEL);
  }

  static Layout of(Chains chains, Spot start) {
    Net net = chains.net();
    Layout kept = null;
    if (start.step().equals(net.top().entry()) && net.counterCount() == 0) {
      kept =
          net.derived(
                  Flat.class,
                  flat ->
                      new Flat(
                          flat.steps().stream().anyMatch(step -> step.kind() == Step.Kind.PARALLEL)
                              ? null
                              : new Layout(chains, start)))
              .layout();
    }
    if (kept == null) {
      return new Layout(chains, start);
    }
    chains.unfolding().spend(Math.max(0, kept.spots.length - chains.unfolding().spent()));
    return kept;
  }

  private int[] nodes(Step.Kind kind) {
    return IntStream.range(0, spots.length)
        .filter(node -> spots[node].step().kind() == kind)
        .toArray();
  }

  private static Links explore(Chains chains, SpotNumbers numbers) {
    Net net = chains.net();
    IntArrayList first = IntArrayList.from(0);
    IntArrayList target = new IntArrayList();
    DoubleArrayList probability = new DoubleArrayList();
    DoubleArrayList leak = new DoubleArrayList();
    for (int node = 0; node < numbers.size(); node++) {
      // Each count takes memory too.
      chains.unfolding().spend(1 + net.counterCount() / 24);
      int waiting = numbers.size();
      Spot spot = numbers.get(node);
      if (spot.step().kind() == Step.Kind.PARALLEL) {
        Chances block = chains.block(spot);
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
        Counts counts = net.counted(spot);
        Moves moves = spot.step().moves(counts);
        for (int move = 0; move < moves.size(); move++) {
          target.add(numbers.of(net.spot(moves.step(move), counts)));
          probability.add(moves.probability(move));
        }
        leak.add(spot.step().kind() == Step.Kind.END ? 1 : 0);
      }
      // Spots that wait their turn can far outnumber those that have had it.
      chains
          .unfolding()
          .keep(
              BYTES_PER_WAITING_SPOT * (numbers.size() - waiting - 1)
                  + BYTES_PER_LINK * (target.size() - first.get(node)));
      first.add(target.size());
    }
    return new Links(first.toArray(), target.toArray(), probability.toArray(), leak.toArray());
  }

  private static void requireRhythm(Net net, Spot spot) {
    int counter = spot.step().counter();
    if (counter != Step.NO_COUNTER
        && spot.counts().get(counter) > MOST_DISTINCT_VISITS
        && net.rhythm(counter).equals(Rhythm.NONE)) {
      throw new Declined(
          "A guard at "
              + net.describe(spot.step().element())
              + " may tell every visit apart, and its loop has no last visit.");
    }
  }
}

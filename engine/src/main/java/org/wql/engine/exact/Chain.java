package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.compile.Counts;
import org.wql.engine.compile.Ending;
import org.wql.engine.compile.Moves;
import org.wql.engine.compile.Net;
import org.wql.engine.compile.Spot;
import org.wql.engine.compile.Step;
import org.wql.engine.rules.Rhythm;
import org.wql.engine.solution.Declined;

/**
 * One strand, from one start, as a Markov chain over spots. Its nodes are in postorder, so the
 * start is the last. A block's moves are in the order of its {@link Chances}.
 */
final class Chain {
  /** A rule that tells every visit apart is followed this far before the solver gives up. */
  private static final int MOST_DISTINCT_VISITS = 20_000;

  private final Spot[] spots;
  private final Links links;
  private final Factors factors;
  private final Map<Ending, double[]> towards = new LinkedHashMap<>();
  private final Chances chances;
  private double @Nullable [] visits;

  Chain(Chains chains, Spot start) {
    SpotNumbers numbers = new SpotNumbers(chains.net(), start.step().strand());
    numbers.of(start);
    Links found = explore(chains, numbers);
    int[] place = found.postorder();
    links = found.renumbered(place);
    spots = new Spot[place.length];
    for (int node = 0; node < place.length; node++) {
      spots[place[node]] = numbers.get(node);
    }
    factors = new Factors(links, chains.elimination());
    chances = solve(chains);
  }

  private static Links explore(Chains chains, SpotNumbers numbers) {
    Net net = chains.net();
    IntArrayList first = IntArrayList.from(0);
    IntArrayList target = new IntArrayList();
    DoubleArrayList probability = new DoubleArrayList();
    DoubleArrayList leak = new DoubleArrayList();
    for (int node = 0; node < numbers.size(); node++) {
      chains.unfolding().spend(1);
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

  private Chances solve(Chains chains) {
    Map<Ending, Double> endings = new LinkedHashMap<>();
    double[] failing = new double[size()];
    double[] neglected = new double[size()];
    for (int node = 0; node < size(); node++) {
      Step step = spots[node].step();
      if (step.kind() == Step.Kind.END) {
        double[] arrival = new double[size()];
        arrival[node] = 1;
        chains.elimination().spend(size());
        if (factors.expected(arrival)[start()] > 0) {
          towards.put(ending(node), arrival);
          endings.put(ending(node), arrival[start()]);
        }
      } else if (step.kind() == Step.Kind.PARALLEL) {
        failing[node] = links.leak()[node];
        neglected[node] = chains.block(spots[node]).neglected();
      }
    }
    factors.traps().stream().forEach(trap -> failing[trap] = 1);
    return new Chances(endings, expectedFromStart(failing), expectedFromStart(neglected));
  }

  private double expectedFromStart(double[] rewards) {
    return Arrays.stream(rewards).anyMatch(reward -> reward > 0)
        ? factors.expected(rewards)[start()]
        : 0;
  }

  int size() {
    return spots.length;
  }

  int start() {
    return spots.length - 1;
  }

  Spot spot(int node) {
    return spots[node];
  }

  /** Of a node that ends the strand. */
  Ending ending(int node) {
    return new Ending(spots[node].step().way(), spots[node].counts());
  }

  Links links() {
    return links;
  }

  Factors factors() {
    return factors;
  }

  Chances chances() {
    return chances;
  }

  /** For each node, the probability of going on from it to the given ending. */
  double[] towards(Ending ending) {
    return Objects.requireNonNull(towards.get(ending));
  }

  /** For each node, the probability of going on from it to any of the wanted endings. */
  double[] towardsAny(Predicate<Ending> wanted) {
    double[] sum = new double[size()];
    towards.forEach(
        (ending, each) -> {
          if (wanted.test(ending)) {
            Arrays.setAll(sum, node -> sum[node] + each[node]);
          }
        });
    return sum;
  }

  /** The expected visits of each node from which the strand can still end. */
  double[] visits() {
    if (visits == null) {
      visits = factors.visits();
    }
    return visits;
  }
}

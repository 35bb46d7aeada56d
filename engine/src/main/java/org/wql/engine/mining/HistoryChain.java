package org.wql.engine.mining;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.exact.ExpectedVisits;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * The Markov chain of whole cases over the pairs of a state and the set of activities seen so far.
 * It tells which share of all departures from a state takes each transition. A run that leaves the
 * pairs that the records show is no longer followed, since from there on it takes the overall
 * shares.
 */
final class HistoryChain {
  /** A pair, with its observed shares if the records' counts apply to it. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed and never compared.
  record CountedPair(State state, double @Nullable [] observed) {}

  private final List<CountedPair> pairs = new ArrayList<>();

  /**
   * For each pair and each of its transitions, the number of the move; -1 where the chain is left.
   */
  private final List<int[]> moves = new ArrayList<>();

  private final int moveCount;
  private final ExpectedVisits solver;

  /**
   * @param observed gives null for a pair that takes the workflow's own probabilities
   * @param shifted the states whose pairs may take transitions that they were never seen to take
   */
  HistoryChain(
      Workflow workflow,
      DirectlyFollowsGraph graph,
      BiFunction<State, DirectlyFollowsGraph.ActivityNode, double @Nullable []> observed,
      Set<String> shifted,
      Watchdog watchdog) {
    List<DirectlyFollowsGraph.ActivityNode> nodes = new ArrayList<>(List.of(graph.start()));
    List<State> states = new ArrayList<>(FlowGraph.of(workflow).starts(null));
    Map<DirectlyFollowsGraph.ActivityNode, Integer> numbers =
        new HashMap<>(Map.of(graph.start(), 0));
    IntArrayList first = IntArrayList.from(0);
    IntArrayList targets = new IntArrayList();
    for (int i = 0; i < nodes.size(); i++) {
      watchdog.check();
      State state = states.get(i);
      double[] shares = observed.apply(state, nodes.get(i));
      List<Transition> outgoing = workflow.outgoing(state.uri());
      int[] own = new int[outgoing.size()];
      for (int k = 0; k < own.length; k++) {
        State target = workflow.state(outgoing.get(k).target());
        boolean possible = shares == null || shares[k] > 0 || shifted.contains(state.uri());
        DirectlyFollowsGraph.ActivityNode next =
            possible && target.type() != StateType.FINAL
                ? graph.after(nodes.get(i), target.label())
                : null;
        own[k] = next == null ? -1 : targets.size();
        if (next != null) {
          if (numbers.putIfAbsent(next, nodes.size()) == null) {
            nodes.add(next);
            states.add(target);
          }
          targets.add(Objects.requireNonNull(numbers.get(next)));
        }
      }
      first.add(targets.size());
      moves.add(own);
      pairs.add(new CountedPair(state, shares));
    }
    moveCount = targets.size();
    solver = new ExpectedVisits(first.toArray(), targets.toArray(), watchdog);
  }

  /** By state, the share of each transition among the departures from its counted pairs. */
  Map<String, double[]> overallShares(Function<CountedPair, double[]> probabilities) {
    List<double[]> rows = pairs.stream().map(probabilities).toList();
    double[] probability = new double[moveCount];
    double[] absorption = new double[pairs.size()];
    for (int i = 0; i < pairs.size(); i++) {
      for (int k = 0; k < rows.get(i).length; k++) {
        if (moves.get(i)[k] < 0) {
          absorption[i] += rows.get(i)[k];
        } else {
          probability[moves.get(i)[k]] = rows.get(i)[k];
        }
      }
    }
    double[] visits = solver.of(probability, absorption);
    Map<String, double[]> shares = new HashMap<>();
    for (int i = 0; i < pairs.size(); i++) {
      double[] row = rows.get(i);
      if (pairs.get(i).observed() != null && visits[i] > 0) {
        double[] sums =
            shares.computeIfAbsent(pairs.get(i).state().uri(), key -> new double[row.length]);
        for (int k = 0; k < row.length; k++) {
          sums[k] += visits[i] * row[k];
        }
      }
    }
    shares.replaceAll((state, sums) -> OddsShift.normalised(sums));
    return shares;
  }
}

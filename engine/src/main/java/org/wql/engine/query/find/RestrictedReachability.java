package org.wql.engine.query.find;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.wql.engine.base.SearchBudget;

/**
 * The ways that keep to a restriction, cycles included. A breadth-first search over pairs of a node
 * and the entries of VIA passed so far takes O(2^entries · edges), and lists no way.
 */
final class RestrictedReachability {
  private final ReachabilityGraph graph;
  private final PathRestriction restriction;
  private final SearchBudget budget;

  /** A pair is its node, shifted by this much, and its marks. */
  private final int shift;

  RestrictedReachability(
      ReachabilityGraph graph, PathRestriction restriction, SearchBudget budget) {
    this.graph = graph;
    this.restriction = restriction;
    this.budget = budget;
    this.shift = restriction.required().size();
  }

  /** The states at the other end of a way from this state, or backwards of one to it. */
  BitSet ends(int state, boolean forward) {
    BitSet arrivals = arrivals(state, forward);
    if (shift == 0 && graph.nodes() == graph.states()) {
      return arrivals;
    }
    BitSet ends = new BitSet();
    for (int node = 0; node < (forward ? graph.nodes() : graph.states()); node++) {
      if (arrivals.get(node << shift | restriction.allMarks())) {
        ends.set(graph.stateOf(node));
      }
    }
    return ends;
  }

  /** The edges that lie on some way between two states. */
  IntStream edgesBetween(int from, int to) {
    BitSet before = departures(from, true);
    BitSet after = departures(to, false);
    Adjacency edges = graph.edges(true);
    return IntStream.range(0, graph.nodes())
        .flatMap(
            node ->
                edges
                    .entries(node)
                    .filter(entry -> complete(marks(before, node), marks(after, edges.end(entry)))))
        .map(edges::edge);
  }

  private BitSet marks(BitSet pairs, int node) {
    return pairs.get(node << shift, (node + 1) << shift);
  }

  private boolean complete(BitSet first, BitSet second) {
    budget.spend(1 + first.cardinality() * second.cardinality());
    return first.stream()
        .anyMatch(
            some -> second.stream().anyMatch(more -> (some | more) == restriction.allMarks()));
  }

  private int[] origins(int state, boolean forward) {
    return forward ? new int[] {state} : graph.nodesOf(state);
  }

  /** The pairs from which a way goes on. */
  private BitSet departures(int state, boolean forward) {
    BitSet departures = new BitSet();
    Arrays.stream(origins(state, forward)).forEach(node -> departures.set(node << shift));
    arrivals(state, forward).stream()
        .filter(this::isOpen)
        .forEach(pair -> departures.set(marked(pair)));
    return departures;
  }

  private boolean isOpen(int pair) {
    return !restriction.avoided().get(graph.stateOf(pair >> shift));
  }

  private int marked(int pair) {
    return pair | restriction.marks(graph.stateOf(pair >> shift));
  }

  /** The pairs at which a way arrives, with the marks of the states before. */
  private BitSet arrivals(int state, boolean forward) {
    Adjacency edges = graph.edges(forward);
    BitSet arrivals = new BitSet(graph.nodes() << shift);
    IntArrayList open = new IntArrayList(Math.min(graph.nodes(), 64));
    for (int node : origins(state, forward)) {
      open.add(node << shift);
    }
    for (int next = 0; next < open.size(); next++) {
      int node = open.get(next) >> shift;
      int marks = open.get(next) & restriction.allMarks();
      budget.spend(1 + edges.first(node + 1) - edges.first(node));
      for (int entry = edges.first(node); entry < edges.first(node + 1); entry++) {
        int pair = edges.end(entry) << shift | marks;
        if (!arrivals.get(pair)) {
          arrivals.set(pair);
          if (isOpen(pair)) {
            open.add(marked(pair));
          }
        }
      }
    }
    return arrivals;
  }
}

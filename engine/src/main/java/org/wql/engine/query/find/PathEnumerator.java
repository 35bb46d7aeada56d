package org.wql.engine.query.find;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.SearchBudget;
import org.wql.engine.plan.Pattern;

/**
 * Lists the ways between two states, one at a time, by depth-first search. It never turns to where
 * the end is out of reach or too far. Once it has wasted steps among states that it has passed, it
 * looks ahead before each step, so that the next way that repeats no state is found in polynomial
 * time.
 */
final class PathEnumerator implements ValueCursor {
  private static final int FAR = Integer.MAX_VALUE;

  private final ReachabilityGraph graph;
  private final Pattern.Listing listing;
  private final PathRestriction restriction;
  private final SearchBudget budget;
  private final int to;
  private final int[] distance;
  private final int[] stateVisits;
  private final int[] edgeVisits;
  private final List<StackFrame> stops = new ArrayList<>();
  private long sinceLastWay;

  /** A node of the way so far, with what was used up on getting there. */
  private static final class StackFrame {
    final int node;
    final int edge;
    final int marks;
    final int repeatedStates;
    final int repeatedEdges;
    int tried;

    StackFrame(int node, int edge, int marks, int repeatedStates, int repeatedEdges) {
      this.node = node;
      this.edge = edge;
      this.marks = marks;
      this.repeatedStates = repeatedStates;
      this.repeatedEdges = repeatedEdges;
    }
  }

  PathEnumerator(
      ReachabilityGraph graph,
      int from,
      int to,
      Pattern.Listing listing,
      PathRestriction restriction,
      SearchBudget budget) {
    this.graph = graph;
    this.listing = listing;
    this.restriction = restriction;
    this.budget = budget;
    this.to = to;
    stateVisits = new int[graph.states()];
    edgeVisits = new int[graph.edges(true).size()];
    distance = distances();
    stops.add(new StackFrame(from, -1, 0, 0, 0));
    stateVisits[from]++;
  }

  @Override
  public @Nullable Object next() {
    while (!stops.isEmpty()) {
      budget.spend(1);
      sinceLastWay++;
      StackFrame last = stops.get(stops.size() - 1);
      int choice = last.tried++;
      int forwards = degree(last.node, true);
      if (choice >= forwards + (listing.eitherDirection() ? degree(last.node, false) : 0)) {
        stepBack();
        continue;
      }
      Adjacency edges = graph.edges(choice < forwards);
      int entry = edges.first(last.node) + (choice < forwards ? choice : choice - forwards);
      boolean selfLoopAgain = choice >= forwards && edges.end(entry) == last.node;
      MatchedPath found = selfLoopAgain ? null : follow(last, edges.edge(entry), edges.end(entry));
      if (found != null) {
        sinceLastWay = 0;
        return found;
      }
    }
    return null;
  }

  private int degree(int node, boolean forward) {
    return graph.edges(forward).first(node + 1) - graph.edges(forward).first(node);
  }

  /** Goes on along an edge where that may pay, and returns the way if the edge completes one. */
  private @Nullable MatchedPath follow(StackFrame last, int edge, int node) {
    int state = graph.stateOf(node);
    int length = stops.size();
    int repeatedEdges = last.repeatedEdges + Math.min(edgeVisits[edge], 1);
    if (repeatedEdges > listing.repeatedTransitions()
        || distance[node] == FAR
        || length + (long) distance[node] > listing.longest()) {
      return null;
    }
    int repeatedStates = last.repeatedStates + Math.min(stateVisits[state], 1);
    boolean closesLoop = state == stops.get(0).node;
    MatchedPath found = null;
    if (state == to
        && length >= listing.shortest()
        && last.marks == restriction.allMarks()
        && (closesLoop ? last.repeatedStates : repeatedStates) <= listing.repeatedStates()) {
      found = walk(edge);
    }
    if (repeatedStates <= listing.repeatedStates()
        && !restriction.avoided().get(state)
        && mayPay(node)) {
      stops.add(
          new StackFrame(
              node, edge, last.marks | restriction.marks(state), repeatedStates, repeatedEdges));
      stateVisits[state]++;
      edgeVisits[edge]++;
    }
    return found;
  }

  private boolean mayPay(int node) {
    return listing.repeatedStates() > 0
        || (graph.stateOf(node) != to
            && (sinceLastWay <= 4L * edgeVisits.length || reachesEnd(node)));
  }

  private void stepBack() {
    StackFrame last = stops.remove(stops.size() - 1);
    stateVisits[graph.stateOf(last.node)]--;
    if (last.edge >= 0) {
      edgeVisits[last.edge]--;
    }
  }

  private MatchedPath walk(int lastEdge) {
    budget.spend(stops.size());
    IntArrayList states = new IntArrayList(stops.size() + 1);
    IntArrayList edges = new IntArrayList(stops.size());
    for (StackFrame stop : stops) {
      states.add(graph.stateOf(stop.node));
      if (stop.edge >= 0) {
        edges.add(stop.edge);
      }
    }
    states.add(to);
    edges.add(lastEdge);
    return new MatchedPath(states, edges);
  }

  private IntStream neighbours(int node, boolean forward) {
    budget.spend(8 + degree(node, true) + degree(node, false));
    return listing.eitherDirection()
        ? IntStream.concat(ends(node, true), ends(node, false))
        : ends(node, forward);
  }

  private IntStream ends(int node, boolean forward) {
    return graph.edges(forward).entries(node).map(graph.edges(forward)::end);
  }

  /** For each node, the fewest steps to the end. */
  private int[] distances() {
    int[] steps = new int[graph.nodes()];
    Arrays.fill(steps, FAR);
    IntArrayList open = IntArrayList.from(graph.nodesOf(to));
    Arrays.stream(open.toArray()).forEach(node -> steps[node] = 0);
    for (int next = 0; next < open.size(); next++) {
      int node = open.get(next);
      for (int before : neighbours(node, false).toArray()) {
        if (steps[before] == FAR && !restriction.avoided().get(graph.stateOf(before))) {
          steps[before] = steps[node] + 1;
          open.add(before);
        }
      }
    }
    return steps;
  }

  /** Whether the end can be reached past no state of the way so far. */
  private boolean reachesEnd(int start) {
    BitSet seen = new BitSet();
    IntArrayList open = IntArrayList.from(start);
    for (int next = 0; next < open.size(); next++) {
      for (int after : neighbours(open.get(next), true).toArray()) {
        if (distance[after] == 0) {
          return true;
        } else if (distance[after] != FAR
            && stateVisits[graph.stateOf(after)] == 0
            && !seen.get(after)) {
          seen.set(after);
          open.add(after);
        }
      }
    }
    return false;
  }
}

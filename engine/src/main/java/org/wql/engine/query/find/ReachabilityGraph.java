package org.wql.engine.query.find;

import com.carrotsearch.hppc.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.SearchBudget;
import org.wql.engine.model.FlowArc;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;

/**
 * The graph that ways run on. Its first nodes are the states. Where an arc enters a composite at an
 * inner state, a further node on that arc stands for the composite, which the way passes.
 */
final class ReachabilityGraph {
  /** Above this many states, a table of who reaches whom would outgrow the workflow itself. */
  private static final int MOST_REMEMBERED = 4096;

  private final FlowGraph flow;
  private final int states;
  private final IntArrayList passed = new IntArrayList(0);
  private final List<FlowArc> arcs = new ArrayList<>();
  private final BitSet continuesArc = new BitSet();
  private final Adjacency forward;
  private final Adjacency backward;
  private final AtomicReferenceArray<BitSet> reachable;

  ReachabilityGraph(FlowGraph flow) {
    this.flow = flow;
    this.states = flow.size();
    IntArrayList from = new IntArrayList();
    IntArrayList to = new IntArrayList();
    for (int state = 0; state < states; state++) {
      for (FlowArc arc : flow.leaving(state)) {
        from.add(state);
        arcs.add(arc);
        for (int composite : arc.entered()) {
          to.add(nodes());
          from.add(nodes());
          passed.add(composite);
          continuesArc.set(arcs.size());
          arcs.add(arc);
        }
        to.add(arc.to());
      }
    }
    forward = new Adjacency(nodes(), from, to);
    backward = new Adjacency(nodes(), to, from);
    reachable = new AtomicReferenceArray<>(states <= MOST_REMEMBERED ? 2 * states : 0);
  }

  int nodes() {
    return states + passed.size();
  }

  int states() {
    return states;
  }

  int stateOf(int node) {
    return node < states ? node : passed.get(node - states);
  }

  /** The nodes at which a way arrives at a state. */
  int[] nodesOf(int state) {
    return passed.isEmpty()
        ? new int[] {state}
        : IntStream.range(0, nodes()).filter(node -> stateOf(node) == state).toArray();
  }

  Adjacency edges(boolean forwards) {
    return forwards ? forward : backward;
  }

  /** The transition that an edge starts to follow, if any. */
  @Nullable Transition transition(int edge) {
    return continuesArc.get(edge) ? null : arcs.get(edge).transition();
  }

  /** What an edge draws: nothing if the edge before it has drawn the whole arc. */
  Optional<Trail> trail(int edge) {
    return continuesArc.get(edge) ? Optional.empty() : Optional.of(flow.trail(arcs.get(edge)));
  }

  /** The states after this one, or before it. The set is shared, and must not be changed. */
  BitSet reachable(int state, boolean forwards, SearchBudget budget) {
    int slot = forwards ? state : states + state;
    BitSet known = reachable.length() > 0 ? reachable.get(slot) : null;
    if (known == null) {
      known = new RestrictedReachability(this, PathRestriction.NONE, budget).ends(state, forwards);
      if (reachable.length() > 0) {
        reachable.set(slot, known);
      }
    }
    return known;
  }
}

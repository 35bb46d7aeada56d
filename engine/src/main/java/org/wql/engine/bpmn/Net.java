package org.wql.engine.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Watchdog;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.State;

/** A diagram spelled out as nodes and ways. */
final class Net {
  static final int MOST_NODES = 500_000;
  private static final int BYTES_PER_NODE = 400;

  private final Watchdog watchdog;
  private final List<Node> nodes = new ArrayList<>();
  private final Map<String, List<Node>> performances = new HashMap<>();
  private final Node root;

  Net(Watchdog watchdog) {
    this.watchdog = watchdog;
    this.root = new Node(0, null, null);
    nodes.add(root);
  }

  Node add(Node scope, @Nullable State owner) {
    if (nodes.size() >= MOST_NODES) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The instances and repetitions around %s pass the limit of %d steps."
              .formatted(scope.quoted(), MOST_NODES));
    }
    watchdog.check();
    watchdog.charge(BYTES_PER_NODE);
    Node node = new Node(nodes.size(), scope, owner);
    nodes.add(node);
    return node;
  }

  /** A node for all of a state: its repetitions and the timers on it. */
  Node addPerformance(Node scope, State state) {
    Node node = add(scope, state);
    performances.computeIfAbsent(state.uri(), uri -> new ArrayList<>(1)).add(node);
    return node;
  }

  /** Where a state is performed: once for each instance of the sub-processes around it. */
  List<Node> performances(String state) {
    return performances.getOrDefault(state, List.of());
  }

  /** The scope that is the process. */
  Node root() {
    return root;
  }

  Node start() {
    return requireNonNull(root.start);
  }

  List<Node> nodes() {
    return nodes;
  }

  /** The nodes that a token can get to from these, inside scopes and out of them. */
  BitSet reachable(Collection<Node> origins) {
    BitSet seen = new BitSet();
    Deque<Node> open = new ArrayDeque<>(origins);
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (!seen.get(node.index)) {
        seen.set(node.index);
        node.out.forEach(way -> open.push(way.target));
        if (node.start != null) {
          open.push(node.start);
        }
      }
    }
    return seen;
  }

  /** Makes plain nodes of forks with one way, and of inclusive joins after no concurrency. */
  void simplify() {
    Map<Node, BitSet> concurrent = new HashMap<>();
    for (Node node : nodes) {
      if (node.out.size() == 1 && node.out.get(0).certain) {
        node.split = Node.Split.ONE;
      }
      for (Way way : node.forks() ? node.out : List.<Way>of()) {
        concurrent
            .computeIfAbsent(requireNonNull(way.target.scope), scope -> new BitSet())
            .set(requireNonNull(node.within(way.target.scope)).index);
      }
    }
    for (Node join : nodes) {
      BitSet forks = concurrent.getOrDefault(join.scope, new BitSet());
      if (join.gate == Node.Gate.ALL_THAT_CAN_COME
          && !join.forks()
          && join.in.stream().noneMatch(way -> upstream(way).intersects(forks))) {
        join.gate = Node.Gate.EACH_TOKEN;
      }
    }
  }

  /** The nodes of a join's own scope from which a token can come along this way into it. */
  static BitSet upstream(Way entry) {
    Node join = entry.target;
    BitSet seen = new BitSet();
    Deque<Way> open = new ArrayDeque<>(List.of(entry));
    while (!open.isEmpty()) {
      Node node = requireNonNull(open.pop().source.within(join.scope));
      if (node != join && !seen.get(node.index)) {
        seen.set(node.index);
        open.addAll(node.in);
      }
    }
    return seen;
  }
}

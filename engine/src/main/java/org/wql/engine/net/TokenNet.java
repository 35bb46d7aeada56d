package org.wql.engine.net;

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
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.State;

/** A workflow lowered to nodes and arcs in nested scopes, on which the {@link FiringRules} run. */
public final class TokenNet {
  private static final int BYTES_PER_NODE = 400;

  private final Watchdog watchdog;
  private final List<NetNode> nodes = new ArrayList<>();
  private final Map<String, List<NetNode>> performances = new HashMap<>();
  private final NetNode root;

  TokenNet(Watchdog watchdog) {
    this.watchdog = watchdog;
    this.root = new NetNode(0, null, null);
    nodes.add(root);
  }

  NetNode add(NetNode scope, @Nullable State owner) {
    if (nodes.size() >= Limits.MOST_NODES) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The instances and repetitions around %s pass the limit of %d steps."
              .formatted(scope.quoted(), Limits.MOST_NODES));
    }
    watchdog.check();
    watchdog.charge(BYTES_PER_NODE);
    NetNode node = new NetNode(nodes.size(), scope, owner);
    nodes.add(node);
    return node;
  }

  /** A node for all of a state: its repetitions and the timers on it. */
  NetNode addPerformance(NetNode scope, State state) {
    NetNode node = add(scope, state);
    performances.computeIfAbsent(state.uri(), uri -> new ArrayList<>(1)).add(node);
    return node;
  }

  /** Where a state is performed: once for each instance of the sub-processes around it. */
  public List<NetNode> performances(String state) {
    return performances.getOrDefault(state, List.of());
  }

  /** The scope that is the process. */
  public NetNode root() {
    return root;
  }

  public NetNode start() {
    return requireNonNull(root.start);
  }

  public List<NetNode> nodes() {
    return nodes;
  }

  /** The nodes that a token can get to from these, inside scopes and out of them. */
  public BitSet reachable(Collection<NetNode> origins) {
    BitSet seen = new BitSet();
    Deque<NetNode> open = new ArrayDeque<>(origins);
    while (!open.isEmpty()) {
      NetNode node = open.pop();
      if (!seen.get(node.index)) {
        seen.set(node.index);
        node.out.forEach(arc -> open.push(arc.target));
        if (node.start != null) {
          open.push(node.start);
        }
      }
    }
    return seen;
  }

  /** Finishes the net once its arcs are final. */
  void seal() {
    simplify();
    for (NetNode node : nodes) {
      for (int i = 0; i < node.out.size(); i++) {
        Arc arc = node.out.get(i);
        arc.position = i;
        arc.upstream = arc.target.gate == NetNode.Gate.ALL_THAT_CAN_COME ? upstream(arc) : null;
      }
    }
  }

  /** Makes plain nodes of forks with one arc, and of inclusive joins after no concurrency. */
  private void simplify() {
    Map<NetNode, BitSet> concurrent = new HashMap<>();
    for (NetNode node : nodes) {
      if (node.out.size() == 1 && node.out.get(0).certain) {
        node.split = NetNode.Split.ONE;
      }
      for (Arc arc : node.forks() ? node.out : List.<Arc>of()) {
        concurrent
            .computeIfAbsent(arc.scope, scope -> new BitSet())
            .set(requireNonNull(node.within(arc.scope)).index);
      }
    }
    for (NetNode join : nodes) {
      BitSet forks = concurrent.getOrDefault(join.scope, new BitSet());
      if (join.gate == NetNode.Gate.ALL_THAT_CAN_COME
          && !join.forks()
          && join.in.stream().noneMatch(arc -> upstream(arc).intersects(forks))) {
        join.gate = NetNode.Gate.EACH_TOKEN;
      }
    }
  }

  /** The nodes of a join's own scope from which a token can come along this arc into it. */
  public static BitSet upstream(Arc entry) {
    NetNode join = entry.target;
    BitSet seen = new BitSet();
    Deque<Arc> open = new ArrayDeque<>(List.of(entry));
    while (!open.isEmpty()) {
      NetNode node = requireNonNull(open.pop().source.within(join.scope));
      if (node != join && !seen.get(node.index)) {
        seen.set(node.index);
        open.addAll(node.in);
      }
    }
    return seen;
  }
}

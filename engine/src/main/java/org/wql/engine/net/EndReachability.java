package org.wql.engine.net;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Which nodes and ways lead to the end of a run, by structure alone and for one token. */
final class EndReachability {
  private final Set<NetNode> to;
  private final BitSet fromStart = new BitSet();
  private final BitSet fromFinish = new BitSet();
  private final Deque<NetNode> finished = new ArrayDeque<>();

  /** A run ends when one of the given nodes is left, or else when the process is done. */
  EndReachability(TokenNet net, Set<NetNode> to, Predicate<Arc> isOpen) {
    this.to = to;
    Map<NetNode, List<NetNode>> lastNodes = new HashMap<>();
    for (NetNode node : net.nodes()) {
      if (node.scope != null && node.ends()) {
        lastNodes.computeIfAbsent(node.scope, scope -> new ArrayList<>()).add(node);
      }
      if (to.contains(node) || node.out.stream().anyMatch(w -> leavesEnd(w) && isOpen.test(w))) {
        markFinish(node);
      }
    }
    if (to.isEmpty()) {
      markFinish(net.root());
    }
    while (!finished.isEmpty()) {
      NetNode node = finished.pop();
      if (node.start == null) {
        markStart(node, isOpen);
      } else {
        lastNodes.getOrDefault(node, List.of()).forEach(this::markFinish);
      }
    }
  }

  private void markFinish(NetNode node) {
    if (!fromFinish.get(node.index)) {
      fromFinish.set(node.index);
      finished.push(node);
    }
  }

  private void markStart(NetNode node, Predicate<Arc> isOpen) {
    fromStart.set(node.index);
    node.in.stream().filter(isOpen).forEach(way -> markFinish(way.source));
    if (node.scope != null && node.scope.start == node) {
      markStart(node.scope, isOpen);
    }
  }

  private boolean leavesEnd(Arc way) {
    NetNode left = way.source.scope;
    while (left != null && left != way.target.scope && !to.contains(left)) {
      left = left.scope;
    }
    return left != way.target.scope && !way.spawns;
  }

  boolean leads(NetNode node) {
    return fromStart.get(node.index);
  }

  boolean leads(Arc way) {
    return leads(way.target) || leavesEnd(way);
  }
}

package org.wql.engine.net;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Which nodes and arcs lead to a goal, by structure alone and for one token. It searches backwards
 * from the goal, in time linear in the net.
 */
public final class GoalReachability {
  private final Predicate<Arc> isOpen;
  private final Predicate<NetNode> isPassable;
  private final Set<NetNode> to;
  private final Map<NetNode, List<NetNode>> lastNodes = new HashMap<>();
  private final Map<NetNode, Boolean> completable = new HashMap<>();
  private final BitSet fromStart = new BitSet();
  private final BitSet fromFinish = new BitSet();
  private final Deque<NetNode> finished = new ArrayDeque<>();

  private GoalReachability(
      TokenNet net, Set<NetNode> to, Predicate<Arc> isOpen, Predicate<NetNode> isPassable) {
    this.to = to;
    this.isOpen = isOpen;
    this.isPassable = isPassable;
    for (NetNode node : net.nodes()) {
      if (node.scope != null && node.ends()) {
        lastNodes.computeIfAbsent(node.scope, scope -> new ArrayList<>()).add(node);
      }
    }
  }

  /** A run ends when one of the given nodes is left, or else when the process is done. */
  static GoalReachability ofEnd(TokenNet net, Set<NetNode> to, Predicate<Arc> isOpen) {
    GoalReachability search = new GoalReachability(net, to, isOpen, node -> true);
    for (NetNode node : net.nodes()) {
      if (to.contains(node)
          || node.out.stream().anyMatch(arc -> search.leavesEnd(arc) && isOpen.test(arc))) {
        search.markFinish(node);
      }
    }
    if (to.isEmpty()) {
      search.markFinish(net.root());
    }
    return search.complete();
  }

  /** The goal is to get to one of these nodes, past none but the passable ones. */
  public static GoalReachability ofNodes(
      TokenNet net, Collection<NetNode> goals, Predicate<NetNode> isPassable) {
    GoalReachability search = new GoalReachability(net, Set.of(), arc -> true, isPassable);
    goals.forEach(search::markStart);
    return search.complete();
  }

  private GoalReachability complete() {
    while (!finished.isEmpty()) {
      NetNode node = finished.pop();
      if (node.start == null && isPassable.test(node)) {
        markStart(node);
      } else if (node.start != null && (!node.hasRegions || canComplete(node))) {
        lastNodes.getOrDefault(node, List.of()).forEach(this::markFinish);
      }
    }
    return this;
  }

  private void markFinish(NetNode node) {
    if (!fromFinish.get(node.index)) {
      fromFinish.set(node.index);
      finished.push(node);
    }
  }

  private void markStart(NetNode node) {
    fromStart.set(node.index);
    node.in.stream().filter(isOpen).forEach(arc -> markFinish(arc.source));
    if (node.scope != null && node.scope.start == node) {
      markStart(node.scope);
    }
  }

  /** A composite completes only if each of its regions can get to a final state. */
  private boolean canComplete(NetNode composite) {
    Boolean known = completable.get(composite);
    if (known == null) {
      known =
          Objects.requireNonNull(composite.start).out.stream()
              .allMatch(arc -> canFinish(arc.target));
      completable.put(composite, known);
    }
    return known;
  }

  private boolean canFinish(NetNode region) {
    Set<NetNode> seen = new HashSet<>();
    Deque<NetNode> open = new ArrayDeque<>(List.of(region));
    while (!open.isEmpty()) {
      NetNode node = open.pop();
      if (!seen.add(node)) {
        continue;
      } else if (node.start != null) {
        open.push(node.start);
      }
      if (node.start == null || (node.hasRegions && canComplete(node))) {
        NetNode done =
            node.isLast() && node != region && !Objects.requireNonNull(node.scope).hasRegions
                ? node.scope
                : node;
        if (done == region) {
          return true;
        }
        Objects.requireNonNull(done).out.stream()
            .filter(arc -> isOpen.test(arc) && arc.target.isInside(region))
            .forEach(arc -> open.push(arc.target));
      }
    }
    return false;
  }

  private boolean leavesEnd(Arc arc) {
    NetNode left = arc.source.scope;
    while (left != null && left != arc.scope && !to.contains(left)) {
      left = left.scope;
    }
    return left != arc.scope && !arc.spawns;
  }

  /** Whether a token that is about to enter the node can get to the goal. */
  public boolean leads(NetNode node) {
    return fromStart.get(node.index);
  }

  public boolean leads(Arc arc) {
    return leads(arc.target) || leavesEnd(arc);
  }

  /** Whether a token that is about to leave the node can get to the goal. */
  public boolean leadsAfter(NetNode node) {
    return fromFinish.get(node.index);
  }
}

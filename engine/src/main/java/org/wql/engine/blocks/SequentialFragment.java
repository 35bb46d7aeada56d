package org.wql.engine.blocks;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.wql.engine.net.Arc;
import org.wql.engine.net.NetNode;

/** The nodes that one token can pass, taking each block of concurrent flows as a single step. */
final class SequentialFragment {
  /**
   * Fragments that run side by side.
   *
   * @param join where they meet; null if they end, or meet only further out
   */
  record Block(List<SequentialFragment> fragments, @Nullable NetNode join) {}

  /** The scope whose nodes it passes. */
  final NetNode scope;

  /** The fragment on which that scope lies; null in the process itself. */
  final @Nullable SequentialFragment outer;

  final Set<NetNode> nodes = new LinkedHashSet<>();
  final Deque<NetNode> open = new ArrayDeque<>();
  final Map<NetNode, SequentialFragment> insides = new HashMap<>();
  final Map<NetNode, Block> blocks = new HashMap<>();

  /** Inclusive joins that only this one token can come to. */
  final Set<NetNode> merges = new HashSet<>();

  /** How it can end without leaving its scope: each time, the arcs into joins that it marks. */
  final Set<Set<Arc>> endings = new LinkedHashSet<>();

  /** The arc out of a fork by which it starts, if it does. */
  @Nullable Arc firstArc;

  /** The block by which it starts, if some arcs of a fork meet before the others. */
  @Nullable Block firstBlock;

  SequentialFragment(NetNode scope, @Nullable SequentialFragment outer) {
    this.scope = scope;
    this.outer = outer;
  }

  void add(NetNode node) {
    if (nodes.add(node)) {
      open.add(node);
    }
  }

  /** Whether its token has to wait at this node for others. */
  boolean stopsAt(NetNode node) {
    return node.waits() && !merges.contains(node);
  }

  Set<Arc> arrivals() {
    Set<Arc> arrivals = new LinkedHashSet<>();
    endings.forEach(arrivals::addAll);
    return arrivals;
  }
}

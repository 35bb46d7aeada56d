package org.wql.engine.bpmn;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The nodes that one token can pass, taking each block of concurrent flows as a single step. */
final class Strand {
  /**
   * Strands that run side by side.
   *
   * @param join where they meet; null if they end, or meet only further out
   */
  record Block(List<Strand> strands, @Nullable Node join) {}

  /** The scope whose nodes it passes. */
  final Node scope;

  /** The strand on which that scope lies; null in the process itself. */
  final @Nullable Strand outer;

  final Set<Node> nodes = new LinkedHashSet<>();
  final Deque<Node> open = new ArrayDeque<>();
  final Map<Node, Strand> insides = new HashMap<>();
  final Map<Node, Block> blocks = new HashMap<>();

  /** Inclusive joins that only this one token can come to. */
  final Set<Node> merges = new HashSet<>();

  /** How it can end without leaving its scope: each time, the ways into joins that it marks. */
  final Set<Set<Way>> endings = new LinkedHashSet<>();

  /** The way out of a fork by which it starts, if it does. */
  @Nullable Way firstWay;

  /** The block by which it starts, if some ways of a fork meet before the others. */
  @Nullable Block firstBlock;

  Strand(Node scope, @Nullable Strand outer) {
    this.scope = scope;
    this.outer = outer;
  }

  void add(Node node) {
    if (nodes.add(node)) {
      open.add(node);
    }
  }

  /** Whether its token has to wait at this node for others. */
  boolean stopsAt(Node node) {
    return node.waits() && !merges.contains(node);
  }

  Set<Way> arrivals() {
    Set<Way> arrivals = new LinkedHashSet<>();
    endings.forEach(arrivals::addAll);
    return arrivals;
  }
}

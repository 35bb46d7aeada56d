package org.wql.engine.paths;

import org.jspecify.annotations.Nullable;

/**
 * A persistent leftist heap of edges, by how much each adds to the cost of the best way. A node
 * shares all but a logarithmic part of it with the next node.
 */
record Detours(
    Node.Edge edge, long extra, int spine, @Nullable Detours left, @Nullable Detours right) {
  static Detours add(@Nullable Detours heap, Node.Edge edge, long extra) {
    if (heap == null || extra <= heap.extra) {
      return new Detours(edge, extra, 1, heap, null);
    }
    Detours grown = add(heap.right, edge, extra);
    Detours other = heap.left;
    int otherSpine = other == null ? 0 : other.spine;
    return grown.spine > otherSpine
        ? new Detours(heap.edge, heap.extra, otherSpine + 1, grown, other)
        : new Detours(heap.edge, heap.extra, grown.spine + 1, other, grown);
  }
}

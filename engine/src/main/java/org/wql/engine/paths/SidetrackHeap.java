package org.wql.engine.paths;

import org.jspecify.annotations.Nullable;

/**
 * A persistent leftist heap of edges, by how much each adds to the cost of the best way. A node
 * shares all but a logarithmic part of it with the next node.
 */
record SidetrackHeap(
    TreeNode.TreeEdge edge,
    long extra,
    int spine,
    @Nullable SidetrackHeap left,
    @Nullable SidetrackHeap right) {
  static SidetrackHeap add(@Nullable SidetrackHeap heap, TreeNode.TreeEdge edge, long extra) {
    if (heap == null || extra <= heap.extra) {
      return new SidetrackHeap(edge, extra, 1, heap, null);
    }
    SidetrackHeap grown = add(heap.right, edge, extra);
    SidetrackHeap other = heap.left;
    int otherSpine = other == null ? 0 : other.spine;
    return grown.spine > otherSpine
        ? new SidetrackHeap(heap.edge, heap.extra, otherSpine + 1, grown, other)
        : new SidetrackHeap(heap.edge, heap.extra, grown.spine + 1, other, grown);
  }
}

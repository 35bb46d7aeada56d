package org.wql.engine.query.find;

import com.carrotsearch.hppc.IntArrayList;
import java.util.stream.IntStream;

/** The numbered edges of a graph, grouped by the node that they are followed from. */
final class Adjacency {
  private final int[] first;
  private final int[] edges;
  private final int[] ends;

  Adjacency(int nodes, IntArrayList from, IntArrayList to) {
    first = new int[nodes + 1];
    edges = new int[from.size()];
    ends = new int[from.size()];
    for (int edge = 0; edge < edges.length; edge++) {
      first[from.get(edge) + 1]++;
    }
    for (int node = 0; node < nodes; node++) {
      first[node + 1] += first[node];
    }
    int[] free = first.clone();
    for (int edge = 0; edge < edges.length; edge++) {
      int entry = free[from.get(edge)]++;
      edges[entry] = edge;
      ends[entry] = to.get(edge);
    }
  }

  /** A node's entries run from here to the next node's first. */
  int first(int node) {
    return first[node];
  }

  IntStream entries(int node) {
    return IntStream.range(first[node], first[node + 1]);
  }

  int size() {
    return edges.length;
  }

  int edge(int entry) {
    return edges[entry];
  }

  /** The node that the entry leads to. */
  int end(int entry) {
    return ends[entry];
  }
}

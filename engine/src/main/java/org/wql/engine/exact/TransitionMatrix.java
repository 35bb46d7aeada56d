package org.wql.engine.exact;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The moves of a chain: those of node k are at the positions from {@code first[k]} up to {@code
 * first[k + 1]}.
 *
 * @param leak for each node, the probability of taking none of its moves
 */
@SuppressWarnings("ArrayRecordComponent") // Shared, never changed and never compared.
record TransitionMatrix(int[] first, int[] target, double[] probability, double[] leak) {
  int size() {
    return leak.length;
  }

  /** The same moves with other probabilities. */
  TransitionMatrix with(double[] otherProbability, double[] otherLeak) {
    return new TransitionMatrix(first, target, otherProbability, otherLeak);
  }

  /** The given nodes, and those that can be reached from them. */
  BitSet reachable(BitSet from) {
    BitSet found = (BitSet) from.clone();
    IntArrayList open = IntArrayList.from(from.stream().toArray());
    for (int i = 0; i < open.size(); i++) {
      for (int move = first[open.get(i)]; move < first[open.get(i) + 1]; move++) {
        if (!found.get(target[move])) {
          found.set(target[move]);
          open.add(target[move]);
        }
      }
    }
    return found;
  }

  /** Each node's place in the order in which a depth-first walk from node 0 finishes them. */
  int[] postorder() {
    int[] place = new int[size()];
    int[] nextMove = new int[size()];
    Arrays.fill(nextMove, -1);
    int[] stack = new int[size()];
    int depth = 1;
    int finished = 0;
    nextMove[0] = first[0];
    while (depth > 0) {
      int node = stack[depth - 1];
      if (nextMove[node] == first[node + 1]) {
        place[node] = finished++;
        depth--;
      } else {
        int next = target[nextMove[node]++];
        if (nextMove[next] < 0) {
          nextMove[next] = first[next];
          stack[depth++] = next;
        }
      }
    }
    return place;
  }

  /** These moves, with node k renamed to {@code place[k]}. */
  TransitionMatrix renumbered(int[] place) {
    TransitionMatrix moved =
        new TransitionMatrix(
            new int[size() + 1],
            new int[first[size()]],
            new double[first[size()]],
            new double[size()]);
    for (int node = 0; node < size(); node++) {
      moved.first[place[node] + 1] = first[node + 1] - first[node];
      moved.leak[place[node]] = leak[node];
    }
    for (int node = 0; node < size(); node++) {
      moved.first[node + 1] += moved.first[node];
    }
    for (int node = 0; node < size(); node++) {
      for (int move = first[node], to = moved.first[place[node]];
          move < first[node + 1];
          move++, to++) {
        moved.target[to] = place[target[move]];
        moved.probability[to] = probability[move];
      }
    }
    return moved;
  }
}

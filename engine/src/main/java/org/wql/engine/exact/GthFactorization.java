package org.wql.engine.exact;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongDoubleHashMap;
import java.util.Arrays;
import java.util.BitSet;
import org.wql.engine.base.WorkBudget;

/**
 * The LU factors of I − P, by the elimination of Grassmann, Taksar and Heyman (1985): a pivot is
 * the sum of what leaves a node, never 1 minus what stays, so a loop that almost never exits keeps
 * all its digits.
 *
 * <p>Nodes must be in depth-first postorder. A row then fills in only towards the heads of the
 * loops around it, and the cost is linear for loops that nest.
 */
final class GthFactorization {
  /** The rows of a sparse triangle. */
  private static final class Triangle {
    final int[] first;
    final IntArrayList column;
    final DoubleArrayList value;

    Triangle(int rows, int entries) {
      first = new int[rows + 1];
      column = new IntArrayList(entries);
      value = new DoubleArrayList(entries);
    }

    void add(int at, double amount) {
      column.add(at);
      value.add(amount);
    }

    double dot(int row, double[] vector) {
      double sum = 0;
      for (int i = first[row]; i < first[row + 1]; i++) {
        sum += value.buffer[i] * vector[column.buffer[i]];
      }
      return sum;
    }

    void scatter(int row, double factor, double[] vector) {
      for (int i = first[row]; i < first[row + 1]; i++) {
        vector[column.buffer[i]] += factor * value.buffer[i];
      }
    }
  }

  private final int size;
  private final Triangle lower;
  private final Triangle upper;
  private final double[] pivot;
  private final BitSet traps = new BitSet();
  private final BitSet loopHeads = new BitSet();
  private double[] rightward = {};
  private double[] downward = {};

  GthFactorization(TransitionMatrix matrix, WorkBudget budget) {
    size = matrix.size();
    lower = new Triangle(size, matrix.target().length);
    upper = new Triangle(size, matrix.target().length);
    pivot = new double[size];
    double[] leaks = new double[size];
    SparseRow row = new SparseRow(size);
    for (int node = 0; node < size; node++) {

      row.start(node);
      for (int move = matrix.first()[node]; move < matrix.first()[node + 1]; move++) {
        row.add(matrix.target()[move], matrix.probability()[move]);
      }
      double leak = matrix.leak()[node];
      long work = 1;
      while (row.hasEarlier()) {
        int earlier = row.removeEarliest();
        double share = row.value(earlier);
        lower.add(earlier, share);
        leak += share * leaks[earlier];
        for (int i = upper.first[earlier]; i < upper.first[earlier + 1]; i++) {
          row.add(upper.column.buffer[i], share * upper.value.buffer[i]);
        }
        work += (upper.first[earlier + 1] - upper.first[earlier]) / 32 + 1;
      }
      leaks[node] = finish(node, row, leak);
      budget.spend(work + row.laterCount());
    }
  }

  /** Stores what is left of a row, and returns the share of it that leaks. */
  private double finish(int node, SparseRow row, double leak) {
    double leaving = leak;
    for (int i = 0; i < row.laterCount(); i++) {
      leaving += row.value(row.later(i));
    }
    for (int i = 0; i < row.laterCount() && leaving > 0; i++) {
      upper.add(row.later(i), row.value(row.later(i)) / leaving);
    }
    if (row.returnsToItself()) {
      loopHeads.set(node);
    }
    if (leaving == 0) {
      traps.set(node);
    }
    pivot[node] = leaving == 0 ? 1 : leaving;
    lower.first[node + 1] = lower.column.size();
    upper.first[node + 1] = upper.column.size();
    return leaving == 0 ? 1 : leak / leaving;
  }

  /** One node of each set that a run can never leave. */
  BitSet traps() {
    return traps;
  }

  /** The probability of not coming back to a node through earlier nodes alone. */
  double leaving(int node) {
    return pivot[node];
  }

  boolean liesOnLoop(int node) {
    return loopHeads.get(node) || upper.first[node + 1] > upper.first[node];
  }

  /** For each start, the expected sum of a reward per visit. It overwrites the rewards. */
  double[] expected(double[] rewards) {
    for (int node = 0; node < size; node++) {
      rewards[node] = (rewards[node] + lower.dot(node, rewards)) / pivot[node];
    }
    for (int node = size - 1; node >= 0; node--) {
      rewards[node] += upper.dot(node, rewards);
    }
    return rewards;
  }

  /** The expected visits of each node, starting from the last one. */
  double[] visits() {
    double[] visits = new double[size];
    visits[size - 1] = 1;
    for (int node = size - 1; node >= 0; node--) {
      visits[node] /= pivot[node];
      lower.scatter(node, visits[node], visits);
    }
    return visits;
  }

  /** The expected visits of a node, starting from it. Costs the size of the loops around it. */
  double visitsFromItself(int start) {
    if (rightward.length == 0) {
      rightward = new double[size];
      downward = new double[size];
    }
    double sum = 0;
    int last = start;
    rightward[start] = 1;
    for (int node = start; node <= last; node++) {
      downward[node] = (node == start ? 1 : lower.dot(node, downward)) / pivot[node];
      sum += rightward[node] * downward[node];
      for (int i = upper.first[node]; i < upper.first[node + 1] && rightward[node] > 0; i++) {
        last = Math.max(last, upper.column.buffer[i]);
        rightward[upper.column.buffer[i]] += rightward[node] * upper.value.buffer[i];
      }
    }
    Arrays.fill(rightward, start, last + 1, 0);
    Arrays.fill(downward, start, last + 1, 0);
    return sum;
  }

  /** How many products the elimination takes. */
  double updates() {
    double updates = 0;
    for (int i = 0; i < lower.column.size(); i++) {
      int earlier = lower.column.get(i);
      updates += 1 + upper.first[earlier + 1] - upper.first[earlier];
    }
    return updates;
  }

  /**
   * The expected visits of each node from each node that it moves to, and from itself. These
   * entries of the inverse follow from each other (Erisman and Tinney, 1975), at the cost of the
   * elimination.
   */
  SelectedInverse selectedInverse() {
    IntArrayList[] users = new IntArrayList[size];
    Arrays.setAll(users, node -> new IntArrayList(2));
    int[] rowOf = new int[lower.column.size()];
    for (int node = 0; node < size; node++) {
      for (int i = lower.first[node]; i < lower.first[node + 1]; i++) {
        users[lower.column.get(i)].add(i);
        rowOf[i] = node;
      }
    }
    SelectedInverse inverse = new SelectedInverse(size + rowOf.length + upper.column.size());
    for (int node = size - 1; node >= 0; node--) {
      double own = 1 / pivot[node];
      double[] fromNode = new double[users[node].size()];
      for (int i = upper.first[node]; i < upper.first[node + 1]; i++) {
        double ofNode = 0;
        for (int user = 0; user < fromNode.length; user++) {
          int entry = users[node].get(user);
          double between = inverse.visits(upper.column.get(i), rowOf[entry]);
          ofNode += between * lower.value.get(entry) / pivot[node];
          fromNode[user] += upper.value.get(i) * between;
        }
        inverse.put(upper.column.get(i), node, ofNode);
        own += upper.value.get(i) * ofNode;
      }
      for (int user = 0; user < fromNode.length; user++) {
        inverse.put(node, rowOf[users[node].get(user)], fromNode[user]);
      }
      inverse.put(node, node, own);
    }
    return inverse;
  }

  /** Some entries of the fundamental matrix. */
  static final class SelectedInverse {
    private final LongDoubleHashMap entries;

    private SelectedInverse(int count) {
      entries = new LongDoubleHashMap(count);
    }

    double visits(int from, int of) {
      return entries.get((long) from << 32 | of);
    }

    private void put(int from, int of, double visits) {
      entries.put((long) from << 32 | of, visits);
    }
  }

  /** For each node, the last of the given rows whose elimination uses it; 0 if none does. */
  int[] lastUses(BitSet rows) {
    int[] last = new int[size];
    for (int node = rows.nextSetBit(0); node >= 0; node = rows.nextSetBit(node + 1)) {
      for (int i = lower.first[node]; i < lower.first[node + 1]; i++) {
        last[lower.column.buffer[i]] = node;
      }
    }
    return last;
  }
}

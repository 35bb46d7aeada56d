package org.wql.engine.exact;

import java.util.Arrays;

/** The row that is being eliminated. Columns before its own come out in ascending order. */
final class SparseRow {
  private final double[] values;
  private final int[] seenInRow;
  private final int[] heap;
  private final int[] later;
  private int own;
  private int earlierCount;
  private int laterCount;

  SparseRow(int columns) {
    values = new double[columns];
    seenInRow = new int[columns];
    heap = new int[columns];
    later = new int[columns];
    Arrays.fill(seenInRow, -1);
  }

  void start(int row) {
    own = row;
    laterCount = 0;
  }

  void add(int column, double amount) {
    if (seenInRow[column] == own) {
      values[column] += amount;
      return;
    }
    seenInRow[column] = own;
    values[column] = amount;
    if (column > own) {
      later[laterCount++] = column;
    } else if (column < own) {
      int at = earlierCount++;
      for (; at > 0 && heap[(at - 1) / 2] > column; at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
      }
      heap[at] = column;
    }
  }

  boolean hasEarlier() {
    return earlierCount > 0;
  }

  int removeEarliest() {
    int earliest = heap[0];
    int moved = heap[--earlierCount];
    int at = 0;
    for (int child = 1; child < earlierCount; child = 2 * at + 1) {
      if (child + 1 < earlierCount && heap[child + 1] < heap[child]) {
        child++;
      }
      if (heap[child] > moved) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = moved;
    return earliest;
  }

  double value(int column) {
    return values[column];
  }

  boolean returnsToItself() {
    return seenInRow[own] == own;
  }

  int laterCount() {
    return laterCount;
  }

  int later(int index) {
    return later[index];
  }
}

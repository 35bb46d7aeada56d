package org.wql.engine.exact;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.wql.engine.blocks.ElementAccumulator;

/** What some runs add, on average, to the rows of the stored elements that they touch. */
final class RowSums {
  static final RowSums NONE = new RowSums(new int[0], new double[0], 0);

  private static final int VISITS = 0;
  private static final int HIT = 1;
  private static final int AMOUNTS = 2;

  private final int[] elements;
  private final double[] cells;
  private final int width;

  private RowSums(int[] elements, double[] cells, int width) {
    this.elements = elements;
    this.cells = cells;
    this.width = width;
  }

  /** Collects sums in any order. */
  static final class Accumulator implements ElementAccumulator.RowSink {
    private final SortedMap<Integer, double[]> rows = new TreeMap<>();
    private final int width;

    Accumulator(int measures) {
      width = AMOUNTS + measures;
    }

    private double[] row(int stored) {
      return rows.computeIfAbsent(stored, key -> new double[width]);
    }

    @Override
    public void visit(int stored, double weight) {
      row(stored)[VISITS] += weight;
    }

    @Override
    public void spend(int stored, int measure, double amount) {
      row(stored)[AMOUNTS + measure] += amount;
    }

    @Override
    public void hit(int stored, double probability) {
      row(stored)[HIT] += probability;
    }

    RowSums build() {
      return rows.isEmpty()
          ? NONE
          : new RowSums(
              rows.keySet().stream().mapToInt(stored -> stored).toArray(),
              rows.values().stream().flatMapToDouble(Arrays::stream).toArray(),
              width);
    }
  }

  int size() {
    return elements.length;
  }

  long bytes() {
    return 4L * elements.length + 8L * cells.length;
  }

  int element(int index) {
    return elements[index];
  }

  /** The probability of at least one visit of a stored element. */
  double hit(int stored) {
    int index = Arrays.binarySearch(elements, stored);
    return index < 0 ? 0 : Math.min(1, cells[index * width + HIT]);
  }

  /** Adds all but the hits, which do not add up. */
  void addTo(ElementAccumulator.RowSink rows, double times) {
    for (int index = 0; index < elements.length; index++) {
      rows.visit(elements[index], times * cells[index * width + VISITS]);
      for (int measure = 0; measure < width - AMOUNTS; measure++) {
        rows.spend(elements[index], measure, times * cells[index * width + AMOUNTS + measure]);
      }
    }
  }

  /** Both happen, independently; the other a given number of times. */
  RowSums and(RowSums other, double times) {
    return other.size() == 0 ? this : merged(1, other, times, true);
  }

  /** One of the two happens, each with its share. */
  RowSums or(double share, RowSums other, double otherShare) {
    return size() + other.size() == 0 ? this : merged(share, other, otherShare, false);
  }

  private RowSums merged(double factor, RowSums other, double otherFactor, boolean both) {
    int wide = Math.max(width, other.width);
    int[] all = new int[size() + other.size()];
    int count = 0;
    for (int own = 0, others = 0; own < size() || others < other.size(); count++) {
      all[count] =
          Math.min(
              own < size() ? elements[own] : Integer.MAX_VALUE,
              others < other.size() ? other.elements[others] : Integer.MAX_VALUE);
      own += own < size() && elements[own] == all[count] ? 1 : 0;
      others += others < other.size() && other.elements[others] == all[count] ? 1 : 0;
    }
    RowSums sum = new RowSums(Arrays.copyOf(all, count), new double[count * wide], wide);
    sum.absorb(this, factor, false);
    sum.absorb(other, otherFactor, both);
    return sum;
  }

  private void absorb(RowSums part, double factor, boolean independent) {
    for (int from = 0, to = 0; from < part.size(); from++) {
      while (elements[to] != part.elements[from]) {
        to++;
      }
      for (int column = 0; column < width; column++) {
        double share = independent && column == HIT ? 1 - cells[to * width + HIT] : factor;
        cells[to * width + column] += share * part.cells[from * width + column];
      }
    }
  }
}

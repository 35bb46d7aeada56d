package org.wql.engine.simulation;

import com.carrotsearch.hppc.DoubleArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.wql.engine.solution.Demand;

/**
 * Sums over some runs, updated as Welford (1962) and merged as Chan, Golub and LeVeque (1979) do.
 * Samples are merged in a fixed order, so that threads change no digit.
 */
final class SampleSums {
  private final int measures;
  long runs;
  long successes;
  long steps;

  /** Of the successful runs: each total's mean, and the sum of its squared deviations. */
  final double[] means;

  final double[] scatter;

  /** For each element its visits, then its measures: the sums, and the sums of squares. */
  final double[] sums;

  final double[] squares;
  final long[] hits;

  /** Each successful run's total, for the measures whose spread is wanted. */
  final Map<Integer, DoubleArrayList> values = new TreeMap<>();

  SampleSums(Demand demand, int elements) {
    measures = demand.measures().size();
    means = new double[measures];
    scatter = new double[measures];
    sums = new double[elements * (measures + 1)];
    squares = new double[sums.length];
    hits = new long[elements];
    demand.spread().forEach(column -> values.put(demand.measureOf(column), new DoubleArrayList()));
  }

  void addSuccess(RunObservation run) {
    successes++;
    for (int measure = 0; measure < measures; measure++) {
      double gap = run.totals[measure] - means[measure];
      means[measure] += gap / (double) successes;
      scatter[measure] += gap * (run.totals[measure] - means[measure]);
    }
    if (!values.isEmpty()) {
      values.forEach((measure, list) -> list.add(run.totals[measure]));
    }
    for (int i = 0; i < run.touched.size(); i++) {
      int first = run.touched.get(i) * (measures + 1);
      hits[run.touched.get(i)] += run.amounts[first] > 0 ? 1 : 0;
      for (int cell = first; cell <= first + measures; cell++) {
        sums[cell] += run.amounts[cell];
        squares[cell] += run.amounts[cell] * run.amounts[cell];
      }
    }
  }

  void add(SampleSums other) {
    double share =
        other.successes == 0
            ? 0
            : (double) other.successes / (double) (successes + other.successes);
    for (int measure = 0; measure < measures; measure++) {
      double gap = other.means[measure] - means[measure];
      means[measure] += gap * share;
      scatter[measure] += other.scatter[measure] + gap * gap * share * (double) successes;
    }
    runs += other.runs;
    successes += other.successes;
    steps += other.steps;
    Arrays.setAll(sums, cell -> sums[cell] + other.sums[cell]);
    Arrays.setAll(squares, cell -> squares[cell] + other.squares[cell]);
    Arrays.setAll(hits, element -> hits[element] + other.hits[element]);
    other.values.forEach(
        (measure, list) ->
            Objects.requireNonNull(values.get(measure)).add(list.buffer, 0, list.size()));
  }
}

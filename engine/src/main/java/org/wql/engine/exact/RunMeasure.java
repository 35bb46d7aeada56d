package org.wql.engine.exact;

import org.jspecify.annotations.Nullable;

/**
 * A set of runs: its probability, and everything else given that one of them happens.
 *
 * @param mean of each measure
 * @param cost the distribution of the one cost whose percentiles are wanted, if there is one
 */
@SuppressWarnings("ArrayRecordComponent") // Shared, never changed and never compared.
record RunMeasure(
    double probability,
    double[] mean,
    double[] variance,
    RowSums rows,
    @Nullable PointMasses cost) {
  RunMeasure scaled(double factor) {
    return factor == 1 ? this : new RunMeasure(probability * factor, mean, variance, rows, cost);
  }

  /** The memory of the parts that vary in size. */
  long bytes() {
    return rows.bytes() + (cost == null ? 0 : 16L * cost.size());
  }

  RunMeasure withTime(double timeMean, double timeVariance) {
    RunMeasure timed = new RunMeasure(probability, mean.clone(), variance.clone(), rows, cost);
    timed.mean[0] = timeMean;
    timed.variance[0] = timeVariance;
    return timed;
  }
}

package org.wql.engine.solution;

import org.wql.engine.base.Comparison;
import org.wql.engine.model.Measure;

/** A figure that needs the distribution of a run's time or cost, and not only its mean. */
public sealed interface Statistic {
  Measure measure();

  /** The rank lies between 0 and 100; the median's is 50. */
  record Quantile(Measure measure, double rank) implements Statistic {}

  record StandardDeviation(Measure measure) implements Statistic {}

  /** The probability that the measure compares so with the bound. */
  record ThresholdProbability(Measure measure, Comparison comparison, double bound)
      implements Statistic {}
}

package org.wql.engine.exact;

import java.util.List;

/**
 * By how much the sum of some independent times exceeds their maximum, in the mean and in the mean
 * square, up to a horizon. While n of them still run, the sum grows n − 1 times faster.
 */
record OverlapMoments(double mean, double square) {
  static OverlapMoments of(List<TruncatedDistribution> distributions, double horizon) {
    int[] next = new int[distributions.size()];
    double mean = 0;
    double square = 0;
    for (double time = 0; time < horizon; ) {
      double until = horizon;
      double anyRuns = 0;
      double extra = 0;
      for (int i = 0; i < next.length; i++) {
        TruncatedDistribution distribution = distributions.get(i);
        while (next[i] < distribution.size() && distribution.value(next[i]) <= time) {
          next[i]++;
        }
        until =
            next[i] < distribution.size() ? Math.min(until, distribution.value(next[i])) : until;
        double runs = distribution.from(next[i]);
        extra += anyRuns * runs;
        anyRuns += (1 - anyRuns) * runs;
      }
      mean += extra * (until - time);
      square += extra * (until - time) * (until + time);
      time = until;
    }
    return new OverlapMoments(mean, square);
  }

  /** The mean and the mean square of one time, with what lies past the horizon counted at it. */
  static OverlapMoments capped(TruncatedDistribution distribution, double horizon) {
    double mean = distribution.unlisted() * horizon;
    double square = mean * horizon;
    for (int i = 0; i < distribution.size(); i++) {
      double value = Math.min(horizon, distribution.value(i));
      mean += distribution.mass(i) * value;
      square += distribution.mass(i) * value * value;
    }
    return new OverlapMoments(mean, square);
  }

  OverlapMoments plus(OverlapMoments other) {
    return new OverlapMoments(mean + other.mean, square + other.square);
  }
}

package org.wql.engine.exact;

import java.util.List;

/**
 * By how much the sum of some independent times exceeds their maximum, in the mean and in the mean
 * square, up to a horizon. While n of them still run, the sum grows n − 1 times faster.
 */
record OverlapMoments(double mean, double square) {
  static OverlapMoments of(List<TruncatedDistribution> laws, double horizon) {
    int[] next = new int[laws.size()];
    double mean = 0;
    double square = 0;
    for (double time = 0; time < horizon; ) {
      double until = horizon;
      double anyRuns = 0;
      double extra = 0;
      for (int i = 0; i < next.length; i++) {
        TruncatedDistribution law = laws.get(i);
        while (next[i] < law.size() && law.value(next[i]) <= time) {
          next[i]++;
        }
        until = next[i] < law.size() ? Math.min(until, law.value(next[i])) : until;
        double runs = law.from(next[i]);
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
  static OverlapMoments capped(TruncatedDistribution law, double horizon) {
    double mean = law.unlisted() * horizon;
    double square = mean * horizon;
    for (int i = 0; i < law.size(); i++) {
      double value = Math.min(horizon, law.value(i));
      mean += law.mass(i) * value;
      square += law.mass(i) * value * value;
    }
    return new OverlapMoments(mean, square);
  }

  OverlapMoments plus(OverlapMoments other) {
    return new OverlapMoments(mean + other.mean, square + other.square);
  }
}

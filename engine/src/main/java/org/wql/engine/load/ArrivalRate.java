package org.wql.engine.load;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.Measure;
import org.wql.engine.model.WeeklyProfile;
import org.wql.engine.model.WeeklySchedule;
import org.wql.engine.numbers.Distribution;

/**
 * The cases that a stream brings in a second, in the long run.
 *
 * @param doubt the share by which it may be off
 */
public record ArrivalRate(double perSecond, double doubt) {
  private static final int GAPS = 400_000;

  public static ArrivalRate of(ArrivalProcess process) {
    if (process instanceof ArrivalProcess.Poisson poisson) {
      return new ArrivalRate(poisson.profile().mean() / LocalClock.HOUR, 0);
    }
    ArrivalProcess.Gaps gaps = (ArrivalProcess.Gaps) process;
    Distribution gap = Distribution.of(gaps.gap(), Measure.TIME);
    return gaps.during().isAlways() || gap.mean() == 0
        ? new ArrivalRate(1 / gap.mean(), 0)
        : counted(gap, gaps.during());
  }

  /** A gap that ends outside the schedule grows, which no formula describes, so gaps are drawn. */
  private static ArrivalRate counted(Distribution gap, WeeklySchedule during) {
    double open =
        WeeklyProfile.sum(List.of(during), each -> 1, each -> each).mean() * LocalClock.WEEK;
    if (open / gap.mean() > GAPS) {
      double waits = during.periods().size() * gap.meanSquare() / gap.mean();
      return new ArrivalRate(open / gap.mean() / LocalClock.WEEK, waits / open);
    }
    DoubleSupplier gaps = gap.sampler(new SplitMix64(1L));
    double time = opening(during, 0);
    double end = Double.POSITIVE_INFINITY;
    long cases = 0;
    for (; time < end; time = opening(during, time + gaps.getAsDouble())) {
      if (++cases == GAPS) {
        end = (Math.floor(time / LocalClock.WEEK) + 1) * LocalClock.WEEK;
      }
    }
    return new ArrivalRate(cases / end, 1e-4 + 4 * Math.sqrt(gap.variance() / cases) / gap.mean());
  }

  private static double opening(WeeklySchedule during, double time) {
    double week = Math.floor(time / LocalClock.WEEK) * LocalClock.WEEK;
    for (WeeklySchedule.Period period : during.periods()) {
      if (time < week + period.end() / 1e3) {
        return Math.max(time, week + period.start() / 1e3);
      }
    }
    return week + LocalClock.WEEK + during.periods().get(0).start() / 1e3;
  }
}

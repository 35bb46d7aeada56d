package org.wql.engine.events;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.ArrivalProcess;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Value;
import org.wql.engine.model.WeeklyProfile;
import org.wql.engine.numbers.Distribution;

/**
 * The instants at which one stream's cases come. A Poisson process whose rate follows the week is
 * drawn by inverting its cumulative rate (Çinlar, 1975), at one exponential variate for each case.
 */
final class ArrivalSource {
  private static final double MICROS_PER_HOUR = 3.6e9;

  /** About 100,000 years. Later instants would overflow the calendar. */
  private static final double END_OF_TIME = 3e18;

  final CaseStream stream;
  final int position;
  private final long seed;
  private final ProfileCursor profile;
  private final DoubleSupplier draw;
  private final Watchdog watchdog;
  private long cases;
  private double next;

  /** The last arrival before it was rounded to a tick. */
  private double exact;

  ArrivalSource(QueueingModel model, int position, long replicationSeed, Watchdog watchdog) {
    this.stream = model.streams().get(position);
    this.position = position;
    this.watchdog = watchdog;
    this.seed = CaseRandom.substream(replicationSeed, stream.name().hashCode());
    CaseRandom random = new CaseRandom();
    random.state = CaseRandom.substream(seed, -1);
    if (stream.process() instanceof ArrivalProcess.Gaps gaps) {
      profile =
          new ProfileCursor(
              WeeklyProfile.sum(List.of(gaps), each -> 1, ArrivalProcess.Gaps::during),
              model.start());
      draw = Distribution.of(gaps.gap(), Measure.TIME).sampler(random);
      waitForOpening();
    } else {
      WeeklyProfile rates = ((ArrivalProcess.Poisson) stream.process()).profile();
      profile = new ProfileCursor(rates, model.start());
      draw = Distribution.of(new Value.Exponential(1), Measure.TIME).sampler(random);
      next = Double.POSITIVE_INFINITY;
      if (rates.max() > 0) {
        spend(draw.getAsDouble());
      }
    }
  }

  /** Infinite if no more cases come. */
  double next() {
    return next;
  }

  /** Moves on to the following case, and returns the state of this one's random numbers. */
  long advance() {
    if (stream.process() instanceof ArrivalProcess.Gaps) {
      exact += draw.getAsDouble() * SimulationModel.MICROSECONDS.perUnit();
      waitForOpening();
    } else {
      spend(draw.getAsDouble());
    }
    return CaseRandom.substream(seed, cases++);
  }

  private void waitForOpening() {
    next = Math.rint(exact);
    requireInCalendar(next);
    for (profile.moveTo(next); profile.level() == 0; profile.moveTo(next)) {
      next = profile.end();
      exact = next;
    }
  }

  /** Moves to the instant by which so many more cases are expected. */
  private void spend(double expected) {
    double left = expected * MICROS_PER_HOUR;
    while (profile.level() == 0 || left >= profile.level() * (profile.end() - exact)) {
      watchdog.check();
      left -= profile.level() * (profile.end() - exact);
      exact = profile.end();
      requireInCalendar(exact);
      profile.moveTo(exact);
    }
    exact += left / profile.level();
    next = Math.floor(exact);
    requireInCalendar(next);
  }

  private static void requireInCalendar(double time) {
    if (time > END_OF_TIME) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "Cases arrive so rarely that the run would pass 100,000 years. Ask for fewer, with FOR.");
    }
  }
}

package org.wql.engine.model;

import java.util.List;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** When the cases of one stream come. */
public sealed interface ArrivalProcess {
  /** The process with its rates multiplied, or its gaps divided, by a factor. */
  ArrivalProcess scaled(double factor);

  /** So many cases an hour at these times. */
  record Rate(double perHour, WeeklySchedule during) {
    public Rate {
      if (!(perHour >= 0) || Double.isInfinite(perHour)) {
        throw new WqlException(
            ErrorCode.VALUE, "A rate of arrivals must be 0 or more, but is " + perHour + ".");
      }
    }
  }

  /**
   * A Poisson process whose rates add up where they overlap, and which is silent at other times.
   */
  record Poisson(List<Rate> rates) implements ArrivalProcess {
    public Poisson {
      rates = List.copyOf(rates);
      if (rates.isEmpty()) {
        throw new WqlException(ErrorCode.VALUE, "Arrivals need a rate.");
      }
    }

    /** The cases an hour, over the week. */
    public WeeklyProfile profile() {
      return WeeklyProfile.sum(rates, Rate::perHour, Rate::during);
    }

    @Override
    public Poisson scaled(double factor) {
      return new Poisson(
          rates.stream().map(rate -> new Rate(rate.perHour() * factor, rate.during())).toList());
    }
  }

  /**
   * Independent gaps in seconds, with the first case at the start. A case that would come outside
   * the schedule comes at its next opening, and the next gap counts from there.
   */
  record Gaps(Value gap, WeeklySchedule during) implements ArrivalProcess {
    public Gaps {
      Values.requireTime(gap);
    }

    @Override
    public ArrivalProcess scaled(double factor) {
      if (factor <= 0) {
        return new Poisson(List.of(new Rate(factor, during)));
      }
      return new Gaps(
          gap instanceof Value.Constant constant
              ? new Value.Constant(constant.number() / factor)
              : new Value.Scaled(gap, 1 / factor, 0),
          during);
    }
  }
}

package org.wql.engine.load;

import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/** The hour of the week at each moment of a run, by the clock of its zone. Used by one thread. */
final class LocalClock {
  static final int HOURS = 168;
  static final double HOUR = 3600;
  static final double DAY = 24 * HOUR;
  static final double WEEK = HOURS * HOUR;

  /** The epoch was a Thursday. */
  private static final int EPOCH_HOUR = 72;

  private final ZoneRules rules;
  private final double start;
  private double from = Double.POSITIVE_INFINITY;
  private double until;
  private int offset;

  LocalClock(ZonedDateTime start) {
    rules = start.getZone().getRules();
    this.start = start.toEpochSecond() + start.getNano() / 1e9;
  }

  /** From 0 to 167, at so many seconds after the start. */
  int hourOfWeek(double seconds) {
    return Math.floorMod((long) Math.floor(local(seconds) / HOUR) + EPOCH_HOUR, HOURS);
  }

  /** When the next hour begins. */
  double nextHour(double seconds) {
    double hours = Math.floor(local(seconds + 1e-3) / HOUR) + 1;
    return hours * HOUR - offset - start;
  }

  private double local(double seconds) {
    double epoch = start + seconds;
    if (epoch < from || epoch >= until) {
      Instant instant = Instant.ofEpochSecond((long) Math.floor(epoch));
      ZoneOffsetTransition previous = rules.previousTransition(instant.plusSeconds(1));
      ZoneOffsetTransition next = rules.nextTransition(instant);
      offset = rules.getOffset(instant).getTotalSeconds();
      from = previous == null ? Double.NEGATIVE_INFINITY : (double) previous.toEpochSecond();
      until = next == null ? Double.POSITIVE_INFINITY : (double) next.toEpochSecond();
    }
    return epoch + offset;
  }
}

package org.wql.engine.events;

import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.List;
import org.wql.engine.model.WeeklyProfile;
import org.wql.engine.model.WeeklySchedule;

/** Follows a weekly profile through simulated time, by the local clock with its daylight saving. */
final class ProfileCursor {
  private static final long MICROS_PER_WEEK = 1000 * WeeklySchedule.MILLIS_PER_WEEK;
  private static final Instant A_MONDAY = Instant.parse("1970-01-05T00:00:00Z");

  private final List<WeeklyProfile.Level> steps;
  private final long[] starts;
  private final ZonedDateTime start;

  /** The local time of the week at time 0, under the present offset from UTC. */
  private long origin;

  private double offsetChange;
  private double level;
  private double end;

  ProfileCursor(WeeklyProfile profile, ZonedDateTime start) {
    this.steps = profile.steps();
    this.starts = steps.stream().mapToLong(step -> 1000 * step.period().start()).toArray();
    this.start = start;
    level = steps.get(0).level();
    end = profile.isConstant() ? Double.POSITIVE_INFINITY : 0;
    moveTo(0);
  }

  double level() {
    return level;
  }

  /** The next instant at which the level may change. */
  double end() {
    return end;
  }

  /** Time only moves forward. */
  void moveTo(double time) {
    if (time < end) {
      return;
    } else if (time >= offsetChange) {
      Instant now = start.toInstant().plus((long) time, ChronoUnit.MICROS);
      ZoneRules rules = start.getZone().getRules();
      ZoneOffsetTransition change = rules.nextTransition(now);
      origin =
          micros(A_MONDAY, start.toInstant()) + 1_000_000L * rules.getOffset(now).getTotalSeconds();
      offsetChange =
          change == null
              ? Double.POSITIVE_INFINITY
              : (double) micros(start.toInstant(), change.getInstant());
    }
    long local = Math.floorMod(origin + (long) time, MICROS_PER_WEEK);
    int found = Arrays.binarySearch(starts, local);
    WeeklyProfile.Level step = steps.get(found >= 0 ? found : -found - 2);
    level = step.level();
    // After centuries a double no longer tells microseconds apart, and time must still pass.
    end =
        Math.max(
            Math.nextUp(time),
            Math.min(offsetChange, time + (double) (1000 * step.period().end() - local)));
  }

  /** ChronoUnit.MICROS.between overflows after 292 years. */
  private static long micros(Instant from, Instant to) {
    Duration between = Duration.between(from, to);
    return between.toSeconds() * 1_000_000 + between.toNanosPart() / 1000;
  }
}

package org.wql.engine.plan;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Which cases a query under load is about. With neither a count nor a length, it is the long run.
 *
 * @param cases how many arrive
 * @param seconds for how long they arrive
 * @param offset that of the start; null for the workflow's zone
 */
public record Horizon(
    @Nullable Long cases,
    @Nullable Double seconds,
    LocalDateTime start,
    @Nullable ZoneOffset offset) {
  /** A Monday, at midnight. */
  public static final LocalDateTime DEFAULT_START = LocalDateTime.of(2025, 1, 6, 0, 0);

  public static Horizon ofCases(long cases, Instant start) {
    return new Horizon(cases, null, LocalDateTime.ofInstant(start, ZoneOffset.UTC), ZoneOffset.UTC);
  }

  public boolean isLongRun() {
    return cases == null && seconds == null;
  }

  public ZonedDateTime startIn(ZoneId zone) {
    return offset == null ? start.atZone(zone) : start.atOffset(offset).atZoneSameInstant(zone);
  }
}

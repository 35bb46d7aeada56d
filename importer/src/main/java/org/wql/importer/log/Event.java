package org.wql.importer.log;

import java.util.Comparator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One row or XES event. Its reader fills in what is written, and its values follow once the whole
 * log has shown how to read them. Instants are microseconds since 1970, UTC.
 */
final class Event {
  static final long NO_TIME = Long.MIN_VALUE;
  static final int NO_STEP = -1;
  static final Comparator<Event> BY_TIME = Comparator.comparingLong(event -> event.start);

  final long line;
  String activity = "";
  long start = NO_TIME;
  long end = NO_TIME;
  Phase phase = Phase.UNSTATED;
  @Nullable String instance;

  /** Tells apart what was written differently, but has one activity and phase. */
  int wording;

  /** Whether its local time was read as the second of the two that a clock change gives it. */
  boolean afterClockChange;

  /** As written, in the order of the log's cost columns; null where there is none. */
  @Nullable Object @Nullable [] writtenCosts;

  WrittenAttributes written = WrittenAttributes.NONE;
  Map<String, Double> costs = Map.of();
  Map<String, Object> attributes = Map.of();

  /** The position of the step that it is part of. */
  int step = NO_STEP;

  /** Whether it stands for that step's costs. */
  boolean bearsCosts;

  Event(long line) {
    this.line = line;
  }
}

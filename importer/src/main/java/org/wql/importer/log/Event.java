package org.wql.importer.log;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One row or XES event. Its reader fills it in. Instants are microseconds since 1970, UTC. */
final class Event {
  /** Where in the life of a step an event stands. {@code WHOLE} has its own start and end. */
  enum Phase {
    START,
    COMPLETE,
    UNSTATED,
    OTHER,
    WHOLE
  }

  static final long NO_TIME = Long.MIN_VALUE;

  final long line;
  String activity = "";
  long start = NO_TIME;
  long end = NO_TIME;
  Phase phase = Phase.UNSTATED;
  @Nullable String instance;

  /** As written, in the order of the log's cost columns; null where there is none. */
  @Nullable String @Nullable [] costs;

  /** Names and values by turns, as written. Events share equal lists. */
  List<String> attributes = List.of();

  Event(long line) {
    this.line = line;
  }
}

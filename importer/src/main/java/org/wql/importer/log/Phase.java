package org.wql.importer.log;

/** Where in the life of a step an event stands. Records store these by their position. */
enum Phase {
  START,
  COMPLETE,
  UNSTATED,
  /** Has its own start and end. */
  WHOLE,
  /** Has a start, and a column for its end that is still empty. */
  UNFINISHED,
  ABORT,
  SUSPEND,
  RESUME,
  /** Another transition of XES's life cycle, such as {@code schedule}. */
  PASSIVE,
  /** A word that is not part of that life cycle, such as a ticket's status. */
  UNKNOWN,
  /** Stands for the first or last event of a record that kept only its steps. */
  SPAN,
  /** The event at which {@code cutBefore} cut its case. */
  CUT;

  static Phase of(String lifecycle) {
    return switch (Cells.folded(lifecycle)) {
      case "" -> UNSTATED;
      case "start", "started" -> START;
      case "complete", "completed" -> COMPLETE;
      case "ateabort", "piabort", "abort", "aborted" -> ABORT;
      case "suspend", "suspended" -> SUSPEND;
      case "resume", "resumed" -> RESUME;
      case "schedule",
          "scheduled",
          "assign",
          "assigned",
          "reassign",
          "reassigned",
          "withdraw",
          "withdrawn",
          "autoskip",
          "manualskip",
          "unknown" ->
          PASSIVE;
      default -> UNKNOWN;
    };
  }

  /** Whether an event of this phase is a step when it stands alone, and ends one otherwise. */
  boolean completes() {
    return this == COMPLETE || this == UNSTATED || this == WHOLE;
  }
}

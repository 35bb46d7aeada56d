package org.wql.importer.log;

import java.util.List;

/** Gives events their start and end, from one or two timestamps. */
final class EventTimes {
  private final Timestamps timestamps;
  private final Findings findings;
  private long laterStart;
  private long laterEnd;

  EventTimes(Timestamps timestamps, Findings findings) {
    this.timestamps = timestamps;
    this.findings = findings;
  }

  void readStart(Event event, String text, String column) {
    event.start = timestamps.read(text, column, event.line);
    laterStart = timestamps.laterReading(event.start);
  }

  void readEnd(Event event, String text, String column) {
    event.end = timestamps.read(text, column, event.line);
    laterEnd = timestamps.laterReading(event.end);
  }

  /**
   * Completes an event that has one or both of its instants. False if it is left out.
   *
   * @param hasBothColumns whether the log gives each step's start and end
   */
  boolean settle(Event event, boolean hasBothColumns) {
    if (hasBothColumns && (event.start == Event.NO_TIME || event.end == Event.NO_TIME)) {
      findings.warn(event.line, "the step lacks its start or its end, so it has no length.");
      if (event.end == Event.NO_TIME && event.phase == Phase.UNSTATED) {
        event.phase = Phase.UNFINISHED;
      }
    }
    if (event.start == Event.NO_TIME) {
      event.start = event.end;
      laterStart = laterEnd;
    } else if (event.end == Event.NO_TIME) {
      event.end = event.start;
      laterEnd = laterStart;
    } else if (event.end < event.start && laterEnd >= event.start) {
      event.end = laterEnd;
      event.afterClockChange = true;
    } else if (event.end < event.start) {
      findings.skip(event.line, "The step ends before it starts.");
      return false;
    }
    if (event.end > event.start) {
      event.phase = Phase.WHOLE;
    }
    return true;
  }

  /**
   * Moves the event just read into the second pass of an hour that a clock change repeats, if it
   * completes the event before it or follows one that lies there.
   */
  void follow(List<Event> earlier, Event event) {
    if (laterStart == event.start || earlier.isEmpty()) {
      return;
    }
    Event last = earlier.get(earlier.size() - 1);
    boolean completes =
        last.phase == Phase.START
            && event.phase == Phase.COMPLETE
            && last.activity.equals(event.activity);
    if ((completes || last.afterClockChange)
        && event.start < last.end
        && laterStart >= last.end
        && laterEnd >= laterStart) {
      event.start = laterStart;
      event.end = laterEnd;
      event.afterClockChange = true;
    }
  }
}

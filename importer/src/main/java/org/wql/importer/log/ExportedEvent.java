package org.wql.importer.log;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.wql.engine.model.Trace;

/**
 * An event that an export writes. Together, those of a case import to the same steps.
 *
 * @param start before its end only in a row that holds a whole step
 * @param instance empty unless the order of events would pair them wrongly
 * @param values its attributes and its costs, by their keys
 */
record ExportedEvent(
    String activity,
    String lifecycle,
    long start,
    long end,
    String instance,
    Map<String, Object> values) {
  static final String COMPLETE = "complete";

  private static final DateTimeFormatter ISO = DateTimeFormatter.ISO_OFFSET_DATE_TIME;

  /** With {@code wholeSteps}, a step that was not suspended is one event. */
  static List<ExportedEvent> of(Trace trace, boolean wholeSteps) {
    List<ExportedEvent> events = new ArrayList<>();
    List<Trace.Step> steps = trace.steps();
    Map<String, Long> busyUntil = new HashMap<>();
    Set<String> overlapping = new HashSet<>();
    for (Trace.Step step : steps) {
      if (step.start() < busyUntil.getOrDefault(step.activity(), Long.MIN_VALUE)) {
        overlapping.add(step.activity());
      }
      busyUntil.merge(step.activity(), step.end(), Math::max);
    }
    for (int i = 0; i < steps.size(); i++) {
      Trace.Step step = steps.get(i);
      add(step, overlapping.contains(step.activity()) ? "" + (i + 1) : "", wholeSteps, events);
    }
    if (!steps.isEmpty() && trace.start() < steps.get(0).start()) {
      events.add(instant(steps.get(0).activity(), "schedule", trace.start(), "", Map.of()));
    }
    if (!steps.isEmpty() && trace.end() > Collections.max(busyUntil.values())) {
      String last = steps.get(steps.size() - 1).activity();
      events.add(instant(last, "unknown", trace.end(), "", Map.of()));
    }
    events.sort(Comparator.comparingLong(ExportedEvent::start));
    return events;
  }

  private static void add(
      Trace.Step step, String instance, boolean wholeSteps, List<ExportedEvent> events) {
    Map<String, Object> values = new TreeMap<>(step.attributes());
    step.costs().forEach((name, amount) -> values.put(CostKeys.keyOf(name), amount));
    String activity = step.activity();
    if (step.start() == step.end() || (wholeSteps && step.suspended() == 0)) {
      events.add(new ExportedEvent(activity, COMPLETE, step.start(), step.end(), instance, values));
      return;
    }
    events.add(instant(activity, "start", step.start(), instance, step.attributes()));
    if (step.suspended() > 0) {
      long pause = step.start() + step.work() / 2;
      events.add(instant(activity, "suspend", pause, instance, Map.of()));
      events.add(instant(activity, "resume", pause + step.suspended(), instance, Map.of()));
    }
    events.add(instant(activity, COMPLETE, step.end(), instance, values));
  }

  private static ExportedEvent instant(
      String activity, String lifecycle, long time, String instance, Map<String, Object> values) {
    return new ExportedEvent(activity, lifecycle, time, time, instance, new TreeMap<>(values));
  }

  static String timestamp(long micros, Trace trace) {
    ZonedDateTime time = Instant.EPOCH.plus(micros, ChronoUnit.MICROS).atZone(trace.calendarZone());
    // Before standard time, offsets had seconds, which no reader of logs expects.
    return ISO.format(
        time.getOffset().getTotalSeconds() % 60 == 0
            ? time
            : time.withZoneSameInstant(ZoneOffset.UTC));
  }
}

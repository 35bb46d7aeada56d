package org.wql.importer.bpmn;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.wql.engine.model.TimerDuration;
import org.wql.engine.model.WeeklySchedule;

/** Reads a calendar of BPSim, which is iCalendar text (RFC 5545), if it repeats every week. */
final class RecurringEvents {
  private static final Pattern FIELD =
      Pattern.compile(
          "(?<![\\w-])(DTSTART|DTEND|DURATION|RRULE|EXDATE|RDATE)(?:;[^:\\s]{0,200})?:(\\S++)");
  private static final Pattern WEEKLY =
      Pattern.compile("FREQ=(DAILY|WEEKLY)|INTERVAL=1|WKST=..|BYDAY=[A-Z,]+");
  private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss");

  private RecurringEvents() {}

  /** Empty if an event ends, has exceptions, or repeats in another way. */
  static Optional<WeeklySchedule> schedule(String calendar) {
    List<WeeklySchedule.Period> periods = new ArrayList<>();
    List<String> parts = List.of(calendar.split("BEGIN:VEVENT", -1));
    for (String event : parts.subList(Math.min(1, parts.size() - 1), parts.size())) {
      Map<String, String> fields = new HashMap<>();
      FIELD
          .matcher(event)
          .results()
          .forEach(field -> fields.putIfAbsent(field.group(1), field.group(2)));
      List<WeeklySchedule.Period> own = periods(fields);
      if (own.isEmpty()) {
        return Optional.empty();
      }
      periods.addAll(own);
    }
    return Optional.of(new WeeklySchedule(periods));
  }

  private static List<WeeklySchedule.Period> periods(Map<String, String> fields) {
    String rule = fields.getOrDefault("RRULE", "");
    Optional<LocalDateTime> start = stamp(fields.getOrDefault("DTSTART", ""));
    if (start.isEmpty()
        || fields.containsKey("EXDATE")
        || fields.containsKey("RDATE")
        || !Arrays.stream(rule.split(";", -1)).allMatch(WEEKLY.asMatchPredicate())) {
      return List.of();
    }
    long length =
        stamp(fields.getOrDefault("DTEND", ""))
            .map(end -> Duration.between(start.get(), end).toMillis())
            .or(
                () ->
                    TimerDuration.parse(fields.getOrDefault("DURATION", ""))
                        .map(time -> (long) (1000 * time.seconds())))
            .orElse(0L);
    String days = rule.contains("BYDAY=") ? rule.replaceFirst(".*BYDAY=([A-Z,]+).*", ",$1") : "";
    return Arrays.stream(DayOfWeek.values())
        .filter(
            day ->
                length > 0
                    && (days.isEmpty()
                        ? rule.contains("DAILY") || day == start.get().getDayOfWeek()
                        : days.contains("," + day.name().substring(0, 2))))
        .map(
            day ->
                (day.getValue() - 1) * WeeklySchedule.MILLIS_PER_DAY
                    + 1000L * start.get().toLocalTime().toSecondOfDay())
        .map(
            from ->
                new WeeklySchedule.Period(
                    from, from + Math.min(length, WeeklySchedule.MILLIS_PER_WEEK)))
        .toList();
  }

  private static Optional<LocalDateTime> stamp(String text) {
    try {
      return Optional.of(
          LocalDateTime.parse(
              text.length() == 8 ? text + "T000000" : text.replace("Z", ""), STAMP));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}

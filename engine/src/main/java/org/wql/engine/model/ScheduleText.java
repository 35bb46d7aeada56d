package org.wql.engine.model;

import static org.wql.engine.model.WeeklySchedule.MILLIS_PER_DAY;
import static org.wql.engine.model.WeeklySchedule.MILLIS_PER_WEEK;

import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.WeeklySchedule.Period;

/** The text of a schedule: parts separated by semicolons, each with days, hours or both. */
final class ScheduleText {
  private static final List<String> DAYS = List.of("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun");
  private static final Pattern PART = Pattern.compile("(\\D*)(.*)", Pattern.DOTALL);
  private static final Pattern TIME =
      Pattern.compile("(\\d{1,2}):([0-5]\\d)(?::([0-5]\\d)(?:\\.(\\d{1,3}))?)?");

  private final String text;

  private ScheduleText(String text) {
    this.text = text;
  }

  static WeeklySchedule parse(String text) {
    ScheduleText reader = new ScheduleText(text);
    return new WeeklySchedule(
        Arrays.stream(text.split(";", -1)).flatMap(part -> reader.periods(part).stream()).toList());
  }

  private List<Period> periods(String part) {
    Matcher matcher = PART.matcher(part);
    if (part.isBlank() || !matcher.matches()) {
      throw wrong("it names no days and no hours");
    }
    List<DayOfWeek> days = days(matcher.group(1));
    List<Period> periods = new ArrayList<>();
    for (String hours :
        (matcher.group(2).isEmpty() ? "00:00-24:00" : matcher.group(2)).split(",", -1)) {
      String[] ends = hours.split("-", -1);
      if (ends.length != 2) {
        throw wrong("\"" + hours.strip() + "\" is no range of hours");
      }
      long from = time(ends[0].strip());
      long to = time(ends[1].strip());
      if (from == to || from == MILLIS_PER_DAY) {
        throw wrong(
            "\""
                + hours.strip()
                + (from == to ? "\" ends when it starts" : "\" starts when the day is over"));
      }
      days.forEach(day -> periods.add(Period.on(day, from, to)));
    }
    return periods;
  }

  private List<DayOfWeek> days(String list) {
    if (list.isBlank()) {
      return List.of(DayOfWeek.values());
    }
    List<DayOfWeek> days = new ArrayList<>();
    for (String range : list.split(",", -1)) {
      String[] ends = range.split("-", 2);
      DayOfWeek last = day(ends[ends.length - 1].strip());
      for (DayOfWeek day = day(ends[0].strip()); day != last; day = day.plus(1)) {
        days.add(day);
      }
      days.add(last);
    }
    return days;
  }

  private DayOfWeek day(String name) {
    return Arrays.stream(DayOfWeek.values())
        .filter(
            day ->
                name.equalsIgnoreCase(day.name())
                    || name.equalsIgnoreCase(DAYS.get((day.getValue() - 1))))
        .findFirst()
        .orElseThrow(() -> wrong("\"" + name + "\" is no day"));
  }

  private long time(String clock) {
    Matcher time = TIME.matcher(clock);
    if (time.matches()) {
      long seconds =
          Long.parseLong(time.group(1)) * 3600
              + Long.parseLong(time.group(2)) * 60
              + (time.group(3) == null ? 0 : Long.parseLong(time.group(3)));
      long millis =
          seconds * 1000
              + (time.group(4) == null
                  ? 0
                  : Long.parseLong((time.group(4) + "00").substring(0, 3)));
      if (millis <= MILLIS_PER_DAY) {
        return millis;
      }
    }
    throw wrong("\"" + clock + "\" is no time from 00:00 to 24:00");
  }

  private WqlException wrong(String cause) {
    return new WqlException(
        ErrorCode.VALUE,
        "\"%s\" is no schedule: %s. Write it like \"Mon-Fri 09:00-17:00\".".formatted(text, cause));
  }

  static String print(WeeklySchedule schedule) {
    List<Period> periods = new ArrayList<>(schedule.periods());
    int last = periods.size() - 1;
    if (last > 0 && periods.get(0).start() == 0 && periods.get(last).end() == MILLIS_PER_WEEK) {
      periods.set(
          last, new Period(periods.get(last).start(), MILLIS_PER_WEEK + periods.get(0).end()));
      periods.remove(0);
    }
    Map<Integer, SortedSet<String>> hoursByDay = new TreeMap<>();
    for (Period period : periods) {
      boolean underOneDay = period.end() - period.start() < MILLIS_PER_DAY;
      for (long start = period.start(); start < period.end(); ) {
        long midnight = start - start % MILLIS_PER_DAY;
        long end = underOneDay ? period.end() : Math.min(period.end(), midnight + MILLIS_PER_DAY);
        long until = end - midnight > MILLIS_PER_DAY ? end % MILLIS_PER_DAY : end - midnight;
        hoursByDay
            .computeIfAbsent((int) (start / MILLIS_PER_DAY % 7), day -> new TreeSet<>())
            .add(clock(start - midnight) + "-" + clock(until));
        start = end;
      }
    }
    Map<String, BitSet> daysByHours = new LinkedHashMap<>();
    hoursByDay.forEach(
        (day, hours) ->
            daysByHours.computeIfAbsent(String.join(", ", hours), key -> new BitSet()).set(day));
    return daysByHours.entrySet().stream()
        .map(entry -> dayRanges(entry.getValue()) + entry.getKey())
        .collect(Collectors.joining("; "));
  }

  private static String dayRanges(BitSet days) {
    StringJoiner ranges = new StringJoiner(",", "", " ");
    for (int first = days.nextSetBit(0);
        first >= 0;
        first = days.nextSetBit(days.nextClearBit(first))) {
      int last = days.nextClearBit(first) - 1;
      ranges.add(
          DAYS.get(first)
              + (last == first ? "" : (last == first + 1 ? "," : "-") + DAYS.get(last)));
    }
    return days.cardinality() == DAYS.size() ? "" : ranges.toString();
  }

  private static String clock(long millis) {
    String full =
        String.format(
            Locale.ROOT,
            "%02d:%02d:%02d.%03d",
            millis / 3_600_000,
            millis / 60_000 % 60,
            millis / 1000 % 60,
            millis % 1000);
    return full.substring(0, millis % 60_000 == 0 ? 5 : millis % 1000 == 0 ? 8 : 12);
  }
}

package org.wql.importer.bpmn;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.WeeklySchedule;

/** Reads the rules of BIMP's and Prosimos's timetables: the same hours on a range of days. */
final class Timetables {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:[\\d-]{10}[T ])?(\\d{1,2}):([0-5]\\d)(?::([0-5]\\d(?:\\.\\d{1,9})?))?(Z|[+-][01]\\d:?[0-5]\\d)?");
  private static final long LAST_SECOND = WeeklySchedule.MILLIS_PER_DAY - 1000;

  /** The offset of the first time that has one. All others are moved to it. */
  private @Nullable ZoneOffset offset;

  ZoneId zone() {
    return offset == null || offset.equals(ZoneOffset.UTC) ? LoadModel.UTC : offset;
  }

  /** A range of days may run over the weekend, and hours that end before they start over night. */
  List<WeeklySchedule.Period> periods(String firstDay, String lastDay, String begin, String end) {
    Matcher from = clock(begin);
    Matcher to = clock(end);
    long shift = shift(from);
    // Editors cannot say 24:00, and write the last second of the day for it.
    long until =
        (millis(to) >= LAST_SECOND ? WeeklySchedule.MILLIS_PER_DAY : millis(to))
            + shift(to)
            - shift;
    List<WeeklySchedule.Period> periods = new ArrayList<>();
    DayOfWeek last = day(lastDay.isEmpty() ? firstDay : lastDay);
    for (DayOfWeek day = day(firstDay); ; day = day.plus(1)) {
      WeeklySchedule.Period local = WeeklySchedule.Period.on(day, millis(from), until);
      long start = Math.floorMod(local.start() + shift, WeeklySchedule.MILLIS_PER_WEEK);
      periods.add(new WeeklySchedule.Period(start, start + local.end() - local.start()));
      if (day == last) {
        return periods;
      }
    }
  }

  private static Matcher clock(String text) {
    Matcher clock = CLOCK.matcher(text.strip());
    if (!clock.matches() || millis(clock) > WeeklySchedule.MILLIS_PER_DAY) {
      throw new WqlException(ErrorCode.VALUE, "\"" + text + "\" is no time of day.");
    }
    return clock;
  }

  private static long millis(Matcher clock) {
    long minutes = Long.parseLong(clock.group(1)) * 60 + Long.parseLong(clock.group(2));
    double seconds = clock.group(3) == null ? 0 : Double.parseDouble(clock.group(3));
    return minutes * 60_000 + Math.round(seconds * 1000);
  }

  private long shift(Matcher clock) {
    if (clock.group(4) == null) {
      return 0;
    }
    try {
      ZoneOffset own = ZoneOffset.of(clock.group(4));
      offset = Objects.requireNonNullElse(offset, own);
      return 1000L * (offset.getTotalSeconds() - own.getTotalSeconds());
    } catch (DateTimeException e) {
      throw new WqlException(ErrorCode.VALUE, "\"" + clock.group(4) + "\" is no offset from UTC.");
    }
  }

  private static DayOfWeek day(String name) {
    return Arrays.stream(DayOfWeek.values())
        .filter(day -> day.name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(() -> new WqlException(ErrorCode.VALUE, "\"" + name + "\" is no weekday."));
  }
}

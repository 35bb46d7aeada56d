package org.wql.engine.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * The times of the week at which something is open, by the local clock.
 *
 * @param periods ascending, apart from each other, and inside one week
 */
public record WeeklySchedule(List<Period> periods) {
  public static final long MILLIS_PER_DAY = 86_400_000L;
  public static final long MILLIS_PER_WEEK = 7 * MILLIS_PER_DAY;
  public static final WeeklySchedule ALWAYS =
      new WeeklySchedule(List.of(new Period(0, MILLIS_PER_WEEK)));

  /** Milliseconds from Monday 00:00. The start is included, the end is not. */
  public record Period(long start, long end) {
    public Period {
      if (start < 0 || start >= MILLIS_PER_WEEK || end <= start || end > start + MILLIS_PER_WEEK) {
        throw new WqlException(
            ErrorCode.VALUE, "A period must start in the week, and end within a week after that.");
      }
    }

    /**
     * Times are milliseconds from midnight. An end that is not after the start is on the next day.
     */
    public static Period on(java.time.DayOfWeek day, long from, long to) {
      long start = (day.getValue() - 1) * MILLIS_PER_DAY + from;
      long length = to > from ? to - from : to - from + MILLIS_PER_DAY;
      return new Period(start % MILLIS_PER_WEEK, start % MILLIS_PER_WEEK + length);
    }
  }

  /** Takes periods in any order. They may overlap, and may run from Sunday into Monday. */
  public WeeklySchedule {
    if (periods.isEmpty()) {
      throw new WqlException(ErrorCode.VALUE, "A schedule needs at least one period.");
    }
    List<Period> cut = new ArrayList<>();
    for (Period period : periods) {
      cut.add(new Period(period.start(), Math.min(period.end(), MILLIS_PER_WEEK)));
      if (period.end() > MILLIS_PER_WEEK) {
        cut.add(new Period(0, period.end() - MILLIS_PER_WEEK));
      }
    }
    cut.sort(Comparator.comparingLong(Period::start));
    List<Period> merged = new ArrayList<>();
    for (Period period : cut) {
      int last = merged.size() - 1;
      if (last >= 0 && period.start() <= merged.get(last).end()) {
        merged.set(
            last,
            new Period(merged.get(last).start(), Math.max(merged.get(last).end(), period.end())));
      } else {
        merged.add(period);
      }
    }
    periods = List.copyOf(merged);
  }

  /** Reads text such as {@code "Mon-Fri 09:00-12:00, 13:00-17:00; Sat 09:00-12:00"}. */
  public static WeeklySchedule parse(String text) {
    return ScheduleText.parse(text);
  }

  public boolean isAlways() {
    return equals(ALWAYS);
  }

  public boolean contains(long millisOfWeek) {
    return periods.stream()
        .anyMatch(each -> each.start() <= millisOfWeek && millisOfWeek < each.end());
  }

  /** Text that {@link #parse} reads back as an equal schedule. */
  @Override
  public String toString() {
    return ScheduleText.print(this);
  }
}

package org.wql.importer.log;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;

/**
 * Reads {@code 2024-01-31T10:15:00.250+01:00} without allocating. Nearly all timestamps look like
 * this, and {@code java.time}'s parser would take a third of an import.
 */
final class IsoInstants {
  static final long MICROS = 1_000_000;
  private static final int CLOCK_END = 19;

  private IsoInstants() {}

  /**
   * Microseconds on the wall clock, ignoring any offset; {@link Event#NO_TIME} if it is not ISO.
   */
  static long wallClock(String text) {
    if (text.length() < CLOCK_END
        || (text.charAt(4) != '-' && text.charAt(4) != '/')
        || text.charAt(7) != text.charAt(4)
        || (text.charAt(10) != 'T' && text.charAt(10) != ' ')
        || text.charAt(13) != ':'
        || text.charAt(16) != ':') {
      return Event.NO_TIME;
    }
    int century = pair(text, 0, 99);
    int year = pair(text, 2, 99);
    int month = pair(text, 5, 12);
    int day = pair(text, 8, 31);
    int hour = pair(text, 11, 23);
    int minute = pair(text, 14, 59);
    int second = pair(text, 17, 59);
    if ((century | year | hour | minute | second) < 0 || month < 1 || day < 1) {
      return Event.NO_TIME;
    }
    year += century * 100;
    if (day > Month.of(month).length(Year.isLeap(year))) {
      return Event.NO_TIME;
    }
    long days = LocalDate.of(year, month, day).toEpochDay();
    long micros = (((days * 24 + hour) * 60 + minute) * 60 + second) * MICROS;
    long unit = MICROS / 10;
    for (int i = CLOCK_END + 1, end = offsetAt(text); i < end; i++, unit /= 10) {
      micros += (text.charAt(i) - '0') * unit;
    }
    return micros;
  }

  /** Where the offset starts: after the seconds and their fraction. */
  static int offsetAt(String text) {
    int at = CLOCK_END;
    if (at < text.length() && text.charAt(at) == '.') {
      do {
        at++;
      } while (at < text.length() && isDigit(text.charAt(at)));
    }
    return at;
  }

  /** The offset in microseconds; {@link Event#NO_TIME} unless it is {@code Z} or {@code +01:00}. */
  static long offset(String text, int at) {
    char sign = text.charAt(at);
    if (sign == 'Z' && text.length() == at + 1) {
      return 0;
    } else if ((sign != '+' && sign != '-')
        || text.length() != at + 6
        || text.charAt(at + 3) != ':') {
      return Event.NO_TIME;
    }
    int hours = pair(text, at + 1, 18);
    int minutes = pair(text, at + 4, 59);
    return (hours | minutes) < 0
        ? Event.NO_TIME
        : (sign == '-' ? -60 : 60) * (hours * 60L + minutes) * MICROS;
  }

  /** The number that two digits make; -1 if they are none, or make too much. */
  private static int pair(String text, int at, int most) {
    char tens = text.charAt(at);
    char ones = text.charAt(at + 1);
    int number = (tens - '0') * 10 + ones - '0';
    return isDigit(tens) && isDigit(ones) && number <= most ? number : -1;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}

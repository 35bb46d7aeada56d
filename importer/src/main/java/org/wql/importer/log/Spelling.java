package org.wql.importer.log;

import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A date and time as people write it, taken apart. Its day and month may still be in doubt. */
final class Spelling {
  private static final String WEEKDAY = "(?:\\p{L}{2,10}\\.?,? )??";
  private static final String MONTH = "(\\p{L}{3,10})\\.?";
  private static final String DAY = "(\\d{1,2})(?:st|nd|rd|th)?";
  private static final Pattern NUMBERS =
      compile(WEEKDAY + "(\\d{1,4})[-/.年] ?(\\d{1,2})[-/.月] ?(\\d{1,4})(?!\\d)[.日]?");
  private static final Pattern COMPACT = compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern DAY_FIRST =
      compile(WEEKDAY + DAY + "[-/. ]{0,2}" + MONTH + "[-/, ]{0,2}(\\d{4}|\\d\\d)");
  private static final Pattern MONTH_FIRST =
      compile(WEEKDAY + MONTH + "[-/ ]" + DAY + "[-/, ]{1,2}(\\d{4})");
  private static final Pattern CLOCK =
      compile(
          "(?:T|_|,? (?:at |- )?|:)?"
              + "(?:(\\d{1,2})[:.h](\\d\\d)(?:[:.](\\d\\d))?|(\\d\\d)(\\d\\d)(\\d\\d)?)"
              + "(?:(?<=\\d\\d[:.]?\\d\\d[:.]?\\d\\d)[.,:](\\d{1,9})\\d*)?"
              + " ?(?:([ap])\\.?m\\.?|uhr)? ?(.*)");
  private static final Pattern ZONE =
      compile("(?:Z|UTC|GMT)? ?(?:([-+])(\\d\\d?):?(\\d\\d)?)? ?(?:\\[.*]|\\(.*\\)|\\p{L}{3,4})?");
  private static final Map<String, Integer> ZONE_HOURS =
      Map.of(
          "CET", 1, "CEST", 2, "MEZ", 1, "MESZ", 2, "EET", 2, "EEST", 3, "EST", -5, "EDT", -4,
          "PST", -8, "PDT", -7);
  private static final Map<String, Integer> MONTHS = monthNames();
  private static final int FIRST_TWO_DIGIT_YEAR = 1969;

  private final int[] numbers;
  private final @Nullable DateOrder evident;
  private final boolean shortYear;
  private LocalTime time = LocalTime.MIDNIGHT;
  private int extraDays;
  private @Nullable ZoneId zone;

  private Spelling(int[] numbers, @Nullable DateOrder evident, boolean shortYear) {
    this.numbers = numbers;
    this.evident = evident;
    this.shortYear = shortYear;
  }

  /** Null if the text is no date in any spelling that we know. */
  static @Nullable Spelling of(String written) {
    String text = Normalizer.normalize(Cells.name(written), Normalizer.Form.NFKC);
    for (Pattern pattern : List.of(NUMBERS, COMPACT, DAY_FIRST, MONTH_FIRST)) {
      Matcher date = pattern.matcher(text);
      Spelling spelling = date.lookingAt() ? date(date) : null;
      if (spelling != null && spelling.readClock(text.substring(date.end()))) {
        return spelling;
      }
    }
    return null;
  }

  private static @Nullable Spelling date(Matcher date) {
    int[] numbers = new int[3];
    DateOrder evident = date.group(1).matches("\\d{4}") ? DateOrder.YMD : null;
    for (int i = 0; i < 3; i++) {
      String part = date.group(i + 1);
      if (Character.isDigit(part.charAt(0))) {
        numbers[i] = Integer.parseInt(part);
      } else if (MONTHS.containsKey(Cells.folded(part))) {
        numbers[i] = MONTHS.getOrDefault(Cells.folded(part), 0);
        evident = i == 0 ? DateOrder.MDY : DateOrder.DMY;
      } else {
        return null;
      }
    }
    int yearDigits = date.group(evident == DateOrder.YMD ? 1 : 3).length();
    return yearDigits == 3 ? null : new Spelling(numbers, evident, yearDigits < 3);
  }

  private boolean readClock(String text) {
    if (text.isEmpty()) {
      return true;
    }
    Matcher clock = CLOCK.matcher(text);
    if (!clock.matches()) {
      return false;
    }
    int first = clock.group(1) != null ? 1 : 4;
    int hour = number(clock.group(first));
    String half = clock.group(8);
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    String fraction = clock.group(7);
    int nanos = fraction == null ? 0 : number((fraction + "00000000").substring(0, 9));
    int minute = number(clock.group(first + 1));
    int second = number(clock.group(first + 2));
    if (hour == 24 && minute == 0 && second == 0) {
      hour = 0;
      extraDays = 1;
    }
    try {
      time = LocalTime.of(hour, minute, second, nanos);
      return readZone(clock.group(9));
    } catch (DateTimeException e) {
      return false;
    }
  }

  private boolean readZone(String text) {
    Matcher offset = ZONE.matcher(text);
    if (text.isEmpty()) {
      return true;
    } else if (offset.matches() && offset.group(1) != null) {
      int sign = offset.group(1).equals("-") ? -1 : 1;
      zone =
          ZoneOffset.ofHoursMinutes(sign * number(offset.group(2)), sign * number(offset.group(3)));
    } else {
      String name = text.toUpperCase(Locale.ROOT);
      Integer hours = ZONE_HOURS.get(name);
      zone =
          hours != null
              ? ZoneOffset.ofHours(hours)
              : ZoneId.of(text.contains("/") ? text.replaceAll("Z?\\[|]", "") : name);
    }
    return true;
  }

  /** The order that this spelling shows by itself, as one with a month's name does. */
  @Nullable DateOrder evident() {
    return evident;
  }

  boolean hasShortYear() {
    return shortYear;
  }

  /** Null if there is no such day in that order. */
  @Nullable LocalDate date(DateOrder order) {
    int year = order.year(numbers);
    if (shortYear) {
      year = FIRST_TWO_DIGIT_YEAR + Math.floorMod(year - FIRST_TWO_DIGIT_YEAR, 100);
    }
    try {
      return LocalDate.of(year, order.month(numbers), order.day(numbers)).plusDays(extraDays);
    } catch (DateTimeException e) {
      return null;
    }
  }

  LocalTime time() {
    return time;
  }

  @Nullable ZoneId zone() {
    return zone;
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static Pattern compile(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE);
  }

  private static Map<String, Integer> monthNames() {
    Map<String, Integer> months = new HashMap<>(Map.of("sept", 9, "mrz", 3));
    for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt")) {
      for (Month month : Month.values()) {
        for (TextStyle style :
            List.of(TextStyle.FULL, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
          String name = month.getDisplayName(style, Locale.forLanguageTag(language));
          months.putIfAbsent(Cells.folded(name), month.getValue());
        }
      }
    }
    return Map.copyOf(months);
  }
}

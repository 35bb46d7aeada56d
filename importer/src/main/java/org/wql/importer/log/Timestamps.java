package org.wql.importer.log;

import static java.util.Objects.requireNonNull;
import static org.wql.importer.log.IsoInstants.MICROS;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** Turns the timestamps of one log into microseconds since 1970, UTC. */
final class Timestamps {
  private static final Pattern NUMBER =
      Pattern.compile("\\d{1,19}([.,]\\d{1,20})?([eE]\\+?\\d\\d?)?");
  private static final long DAY = 86_400 * MICROS;
  private static final Map<String, Long> UNITS =
      Map.of(
          "milliseconds",
          MICROS / 1000,
          "seconds",
          MICROS,
          "minutes",
          60 * MICROS,
          "hours",
          3600 * MICROS,
          "days",
          DAY);

  /** 1 January 1970 as a spreadsheet's day number. */
  private static final double SERIAL_EPOCH = 25_569;

  /** About the year 5000. Differences between instants below it cannot overflow. */
  private static final double LATEST = 1e17;

  private static final Pattern ZERO_DATE =
      Pattern.compile("00+[-/.]00[-/.]00+\\b.*|0{8}|0{14}|00:00:00");

  /** The days whose midnight systems write for "no date". So is any from the last of them on. */
  private static final long[] PLACEHOLDER_DAYS =
      Stream.of(
              "0001-01-01",
              "1753-01-01",
              "1800-01-01",
              "1899-12-30",
              "1899-12-31",
              "1900-01-01",
              "1901-01-01",
              "2099-12-31",
              "2999-01-01")
          .mapToLong(day -> LocalDate.parse(day).toEpochDay() * DAY)
          .toArray();

  /** 31 December 9999 as a spreadsheet's day number. */
  private static final double LAST_SERIAL = 2_958_465;

  /** A date that stands for none. */
  private static final long PLACEHOLDER = Long.MAX_VALUE;

  private final Findings findings;
  private final Consumer<DateSurvey> wholeLog;
  private final @Nullable ZoneId timezone;
  private final @Nullable Long unit;
  private final @Nullable DateTimeFormatter pattern;
  private @Nullable DateOrder order;
  private boolean sawLocalTime;
  private long repeatedAfter;

  /** The last argument shows a survey every timestamp. It is called only if dates are in doubt. */
  Timestamps(LogOptions options, Findings findings, Consumer<DateSurvey> wholeLog) {
    this.findings = findings;
    this.wholeLog = wholeLog;
    timezone = options.timezone();
    String format = options.text("dateFormat");
    unit = format == null ? null : UNITS.get(format.toLowerCase(Locale.ROOT));
    if (format == null || unit != null) {
      pattern = null;
      return;
    }
    order = DateOrder.of(format);
    if (order == null) {
      throw new WqlException(
          ErrorCode.OPTION,
          "The option dateFormat must be dmy, mdy, ymd, a pattern such as dd/MM/yyyy HH:mm, or a"
              + " unit such as seconds, but is "
              + Cells.shown(format)
              + ".");
    }
    pattern = formatter(format);
  }

  /**
   * Null for what is no pattern of Java's, such as {@code %d/%m/%Y}: then only its order counts.
   */
  private static @Nullable DateTimeFormatter formatter(String format) {
    try {
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern(format.replaceAll("[yY]", "u").replace('D', 'd'))
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** {@link Event#NO_TIME} for an empty cell, and for a date that stands for none. */
  long read(String text, String column, long line) {
    repeatedAfter = 0;
    long instant = parse(text, column, line);
    if (instant == PLACEHOLDER) {
      findings.warn(
          line, "a placeholder date, such as 9999-12-31 or 1900-01-01, counts as missing.");
      return Event.NO_TIME;
    }
    return instant;
  }

  /** The instant just read, or its second reading if a clock change repeats its hour. */
  long laterReading(long instant) {
    return instant + repeatedAfter;
  }

  private static boolean isPlaceholder(long wallClock) {
    return wallClock >= PLACEHOLDER_DAYS[PLACEHOLDER_DAYS.length - 1]
        || (wallClock % DAY == 0 && Arrays.binarySearch(PLACEHOLDER_DAYS, wallClock) >= 0);
  }

  private long parse(String text, String column, long line) {
    long wallClock = order == DateOrder.YDM ? Event.NO_TIME : IsoInstants.wallClock(text);
    if (wallClock != Event.NO_TIME && isPlaceholder(wallClock)) {
      return PLACEHOLDER;
    } else if (wallClock != Event.NO_TIME) {
      int at = IsoInstants.offsetAt(text);
      if (at == text.length()) {
        return local(wallClock, line);
      }
      long offset = IsoInstants.offset(text, at);
      if (offset != Event.NO_TIME) {
        return wallClock - offset;
      }
    }
    String tidy = Cells.name(text);
    if (tidy.isEmpty() || Cells.isPlaceholder(tidy)) {
      return Event.NO_TIME;
    } else if (unit == null && ZERO_DATE.matcher(tidy).matches()) {
      return PLACEHOLDER;
    }
    boolean number = NUMBER.matcher(tidy).matches();
    long instant = number ? byPattern(tidy, line) : Event.NO_TIME;
    if (instant == Event.NO_TIME && unit == null) {
      instant = bySpelling(tidy, line);
    }
    if (instant == Event.NO_TIME) {
      instant = number ? byNumber(tidy, line) : byPattern(tidy, line);
    }
    if (instant == Event.NO_TIME) {
      throw findings.question(
          line,
          "%s in %s is not a date and time. If it is meant as one, set the option dateFormat to %s."
              .formatted(
                  Cells.shown(text),
                  Cells.shown(column),
                  number
                      ? "its unit: milliseconds, seconds, minutes, hours or days"
                      : "its pattern, such as dd.MM.yyyy HH:mm"),
          "dateFormat",
          number ? List.of("milliseconds", "seconds", "minutes", "hours", "days") : List.of());
    }
    return instant;
  }

  private long bySpelling(String text, long line) {
    Spelling spelling = Spelling.of(text);
    if (spelling == null) {
      return Event.NO_TIME;
    }
    DateOrder evident = spelling.evident();
    boolean open = evident == null || (evident == DateOrder.YMD && order == DateOrder.YDM);
    LocalDate date = spelling.date(open ? settledOrder() : requireNonNull(evident));
    return date == null ? Event.NO_TIME : instant(date, spelling.time(), spelling.zone(), line);
  }

  private DateOrder settledOrder() {
    if (order == null) {
      DateSurvey survey = new DateSurvey();
      wholeLog.accept(survey);
      order = survey.order(findings);
    }
    return order;
  }

  private long byPattern(String text, long line) {
    if (pattern == null) {
      return Event.NO_TIME;
    }
    try {
      TemporalAccessor parsed = pattern.parse(text);
      LocalTime time = parsed.query(TemporalQueries.localTime());
      if (time == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM)) {
        return Event.NO_TIME;
      }
      return instant(
          LocalDate.from(parsed),
          time == null ? LocalTime.MIDNIGHT : time,
          parsed.query(TemporalQueries.zone()),
          line);
    } catch (DateTimeException e) {
      return Event.NO_TIME;
    }
  }

  /** Without a stated unit, the size of a number tells what it counts. */
  private long byNumber(String text, long line) {
    BigDecimal exact = new BigDecimal(text.replace(',', '.'));
    double number = exact.doubleValue();
    if (unit != null) {
      return times(exact, unit);
    } else if (exact.scale() < 0 && exact.precision() < 10) {
      throw findings.error(
          line,
          Cells.shown(text) + " is a timestamp that a spreadsheet has rounded. Export it again.");
    } else if (Math.floor(number) == LAST_SERIAL) {
      return PLACEHOLDER;
    } else if (number >= 20_000 && number < 80_000) {
      findings.warn("Times are read as a spreadsheet's day numbers (option dateFormat).");
      // Eight decimals of a day cannot tell milliseconds apart.
      long grain = exact.scale() <= 8 ? MICROS : MICROS / 1000;
      return local(Math.round((number - SERIAL_EPOCH) * DAY / grain) * grain, line);
    }
    for (long micros = MICROS; micros >= 1; micros /= 1000) {
      if (number * micros >= 3e14 && number * micros < 5e15) {
        findings.warn("Times are read as Unix times (option dateFormat).");
        return times(exact, micros);
      }
    }
    return Event.NO_TIME;
  }

  private static long times(BigDecimal number, long micros) {
    BigDecimal instant = number.multiply(BigDecimal.valueOf(micros));
    return instant.doubleValue() > LATEST
        ? Event.NO_TIME
        : instant.setScale(0, RoundingMode.HALF_UP).longValue();
  }

  private long instant(LocalDate date, LocalTime time, @Nullable ZoneId zone, long line) {
    if (Math.abs(date.getYear()) > 9999) {
      return Event.NO_TIME;
    }
    long wallClock = date.toEpochDay() * DAY + time.toNanoOfDay() / 1000;
    if (isPlaceholder(wallClock)) {
      return PLACEHOLDER;
    }
    return zone == null ? local(wallClock, line) : inZone(wallClock, zone, line);
  }

  private long local(long wallClock, long line) {
    if (!sawLocalTime) {
      sawLocalTime = true;
      findings.warn(
          "Times without an offset are read in %s (option timezone)."
              .formatted(timezone == null ? "UTC" : timezone.getId()));
    }
    return timezone == null ? wallClock : inZone(wallClock, timezone, line);
  }

  private long inZone(long wallClock, ZoneId zone, long line) {
    LocalDateTime time =
        LocalDateTime.ofEpochSecond(Math.floorDiv(wallClock, MICROS), 0, ZoneOffset.UTC);
    ZoneOffsetTransition change = zone.getRules().getTransition(time);
    if (change != null) {
      repeatedAfter = Math.max(0, -change.getDuration().toSeconds()) * MICROS;
      findings.warn(
          line,
          "the time falls in an hour that a clock change skips or repeats. It is read with the"
              + " offset from before the change, unless a step would then end before it starts.");
    }
    return wallClock - zone.getRules().getOffset(time).getTotalSeconds() * MICROS;
  }
}

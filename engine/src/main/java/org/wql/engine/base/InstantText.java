package org.wql.engine.base;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An instant as a user writes it, such as {@code 2014-09-01} or {@code 2014-09-01 10:30+02:00}. A
 * year, month or day stands for its first instant.
 *
 * @param zone null where the text has none, so that the log's applies
 */
public record InstantText(LocalDateTime local, @Nullable ZoneId zone) {
  private static final DateTimeFormatter NOTATION =
      new DateTimeFormatterBuilder()
          .appendValue(ChronoField.YEAR, 4)
          .appendPattern("[-MM[-dd['T'HH:mm[:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
          .appendPattern("][XXX]['['VV']']]]]")
          .parseDefaulting(ChronoField.MONTH_OF_YEAR, 1)
          .parseDefaulting(ChronoField.DAY_OF_MONTH, 1)
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  public static Optional<InstantText> parse(String text) {
    try {
      TemporalAccessor parsed = NOTATION.parse(text.strip().replace(' ', 'T'));
      ZoneId offset = parsed.query(TemporalQueries.offset());
      return Optional.of(
          new InstantText(
              LocalDateTime.from(parsed),
              offset != null ? offset : parsed.query(TemporalQueries.zone())));
    } catch (DateTimeException noInstant) {
      return Optional.empty();
    }
  }

  /** As {@link #parse}, where nothing but an instant will do. */
  public static InstantText required(String text) {
    return parse(text)
        .orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.VALUE,
                    "%s is no instant. Write one as \"2014-09-01\" or \"2014-09-01 10:30\", with or without an offset."
                        .formatted(WqlText.quoted(text))));
  }

  /** In the given zone, which is also its own unless the text has one. */
  public ZonedDateTime in(ZoneId calendarZone) {
    return local.atZone(zone == null ? calendarZone : zone).withZoneSameInstant(calendarZone);
  }

  /** In microseconds since 1970, as traces count. */
  public long micros(ZoneId calendarZone) {
    ZonedDateTime instant = in(calendarZone);
    return instant.toEpochSecond() * 1_000_000 + instant.getNano() / 1000;
  }
}

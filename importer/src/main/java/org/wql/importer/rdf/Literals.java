package org.wql.importer.rdf;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.wql.engine.model.Uris;

/** Reads literals as people write them, whatever datatype they gave them. */
final class Literals {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern WHOLE_TYPES = Pattern.compile("(?i).*(integer|int|long|short|byte)");
  private static final Pattern DURATION =
      Pattern.compile(
          "(-)?P(?=.*\\d)(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?"
              .replace("#", "(\\d++(?:\\.\\d++)?)"));
  private static final double YEAR = 365.25 * 86_400;
  private static final List<Double> DURATION_UNITS =
      List.of(YEAR, YEAR / 12, 604_800.0, 86_400.0, 3_600.0, 60.0, 1.0);

  private Literals() {}

  static Optional<Double> number(String text) {
    String plain = text.strip();
    if (plain.matches("[+-]?INF|NaN")) {
      return Optional.of(Double.valueOf(plain.replace("INF", "Infinity")));
    }
    return NUMBER.matcher(plain).matches() ? Optional.of(Double.valueOf(plain)) : Optional.empty();
  }

  /** A number, or a percentage as a fraction. */
  static Optional<Double> fraction(String text) {
    String plain = text.strip();
    return plain.endsWith("%")
        ? number(plain.substring(0, plain.length() - 1).strip() + "e-2")
        : number(plain);
  }

  /** A number of seconds, or an xsd:duration. */
  static Optional<Double> seconds(String text) {
    Matcher duration = DURATION.matcher(text.strip());
    if (!duration.matches()) {
      return number(text);
    }
    double seconds = 0;
    for (int unit = 0; unit < DURATION_UNITS.size(); unit++) {
      String count = duration.group(unit + 2);
      seconds += count == null ? 0 : Double.parseDouble(count) * DURATION_UNITS.get(unit);
    }
    return Optional.of(duration.group(1) == null ? seconds : -seconds);
  }

  static Optional<Boolean> truth(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "1" -> Optional.of(true);
      case "false", "0" -> Optional.of(false);
      default -> Optional.empty();
    };
  }

  /** Microseconds since 1970. A time without an offset is in UTC. */
  static Optional<Long> instant(String text) {
    try {
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.strip(), ZonedDateTime::from, LocalDateTime::from);
      ZonedDateTime zoned =
          time instanceof LocalDateTime local ? local.atZone(ZoneOffset.UTC) : (ZonedDateTime) time;
      long micros = Math.multiplyExact(zoned.toEpochSecond(), 1_000_000);
      return Optional.of(micros + zoned.get(ChronoField.MICRO_OF_SECOND));
    } catch (DateTimeException | ArithmeticException e) {
      return Optional.empty();
    }
  }

  static Object value(Term.Literal literal) {
    String text = literal.text();
    String type =
        literal.type().startsWith(Vocabulary.XSD) ? Uris.localName(literal.type()) : "string";
    Optional<?> typed =
        switch (type) {
          case "string" -> Optional.empty();
          case "boolean" -> truth(text);
          case "double", "float", "decimal" -> number(text);
          default -> WHOLE_TYPES.matcher(type).matches() ? whole(text) : Optional.empty();
        };
    return typed.isPresent() ? typed.get() : text;
  }

  private static Optional<? extends Number> whole(String text) {
    try {
      return Optional.of(Long.valueOf(text.strip()));
    } catch (NumberFormatException e) {
      return number(text);
    }
  }
}

package org.wql.translator;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.Measure;

/**
 * A number as it was written. It stays decimal until its unit is applied, so that 0.1 h is 360.
 *
 * @param unit a unit of time in lower case, a percent sign, or empty
 */
record Quantity(BigDecimal number, String unit, SourcePosition place) {
  private static final int LONGEST = 1000;
  private static final Pattern WRITTEN =
      Pattern.compile(
          "([+-]?(?:\\d++(?:\\.\\d++)?|\\.\\d++)(?:[eE][+-]?\\d{1,6})?) *+([a-zA-Z]*+|%)");

  /** Empty for text that is not a number with a known unit or none. */
  static Optional<Quantity> parse(String text, SourcePosition place) {
    Matcher parts = WRITTEN.matcher(text.strip());
    if (text.length() > LONGEST || !parts.matches()) {
      return Optional.empty();
    }
    String unit = parts.group(2).toLowerCase(Locale.ROOT);
    return factor(unit).map(known -> new Quantity(new BigDecimal(parts.group(1)), unit, place));
  }

  private static Optional<BigDecimal> factor(String unit) {
    String factor =
        switch (unit) {
          case "%" -> "0.01";
          case "ms", "millisecond", "milliseconds" -> "0.001";
          case "", "s", "sec", "secs", "second", "seconds" -> "1";
          case "m", "min", "mins", "minute", "minutes" -> "60";
          case "h", "hour", "hours" -> "3600";
          case "d", "day", "days" -> "86400";
          case "week", "weeks" -> "604800";
          case "year", "years" -> "31557600";
          default -> null;
        };
    return Optional.ofNullable(factor).map(BigDecimal::new);
  }

  static WqlException unknownUnit(String word, SourcePosition place) {
    return new WqlException(
        ErrorCode.SYNTAX,
        place,
        "Cannot read %s as a number or its unit. The units are ms, s, min, h, d, week and year."
            .formatted(WqlText.quoted(word.substring(0, Math.min(word.length(), 40)))));
  }

  boolean isPercent() {
    return unit.equals("%");
  }

  /** In seconds, or as a fraction of 1, or as it is. */
  double value() {
    double value = number.multiply(factor(unit).orElseThrow()).doubleValue();
    if (Double.isInfinite(value)) {
      throw new WqlException(ErrorCode.VALUE, place, "This number is too large.");
    }
    return value;
  }

  /** An amount of time or of a cost. */
  double amount(Measure measure) {
    if (isPercent() || !(measure.isTime() || unit.isEmpty())) {
      throw new WqlException(
          ErrorCode.VALUE,
          place,
          measure.isTime()
              ? "A time cannot be a percentage. To scale it, use *=."
              : "The cost \"%s\" is a plain number, with no \"%s\"."
                  .formatted(measure.name(), unit));
    }
    return value();
  }

  /** In seconds. */
  double duration() {
    double seconds = amount(Measure.TIME);
    if (seconds < 0) {
      throw new WqlException(ErrorCode.VALUE, place, "A time may not be negative.");
    }
    return seconds;
  }

  /** A plain number or a percentage. */
  double ratio() {
    if (!unit.isEmpty() && !isPercent()) {
      throw new WqlException(ErrorCode.VALUE, place, "A unit of time makes no sense here.");
    }
    return value();
  }

  long whole(String what) {
    double value = value();
    if (!unit.isEmpty() || value < 0 || value != Math.rint(value)) {
      throw new WqlException(ErrorCode.VALUE, place, what + " must be a whole number, 0 or more.");
    }
    return (long) value;
  }
}

package org.wql.importer.bpmn;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a timer's ISO 8601 duration or cycle says.
 *
 * @param repeats how often it fires at most; 0 for no limit
 * @param inexact whether it counts months or years, which have no fixed length
 */
record Timer(double seconds, long repeats, boolean inexact) {
  private static final double DAY = 86_400;
  private static final double YEAR = 365.25 * DAY;
  private static final double[] UNITS = {YEAR, YEAR / 12, 7 * DAY, DAY, 3600, 60, 1};
  private static final Pattern DURATION =
      Pattern.compile(
          "P(?=T?\\d)(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?"
              .replace("#", "(\\d{1,15}(?:[.,]\\d+)?)"));
  private static final Pattern CYCLE = Pattern.compile("R(\\d{0,9})/(?:[^/]*/)?(P[^/]*)(?:/.*)?");

  /** Expression languages write a literal as ="PT1H" or =duration("PT1H"). */
  private static final Pattern QUOTED = Pattern.compile("=?\\s*(?:DURATION\\()?\"(.*)\"\\)?");

  static Optional<Timer> parse(String written) {
    String text = written.toUpperCase(Locale.ROOT);
    Matcher quoted = QUOTED.matcher(text);
    text = quoted.matches() ? quoted.group(1) : text;
    Matcher cycle = CYCLE.matcher(text);
    long repeats = 1;
    if (cycle.matches()) {
      repeats = cycle.group(1).isEmpty() ? 0 : Long.parseLong(cycle.group(1));
      text = cycle.group(2);
    }
    Matcher duration = DURATION.matcher(text);
    if (!duration.matches()) {
      return Optional.empty();
    }
    double[] amounts = new double[UNITS.length];
    double seconds = 0;
    for (int unit = 0; unit < UNITS.length; unit++) {
      String amount = duration.group(unit + 1);
      amounts[unit] = amount == null ? 0 : Double.parseDouble(amount.replace(',', '.'));
      seconds += amounts[unit] * UNITS[unit];
    }
    return Optional.of(new Timer(seconds, repeats, amounts[0] + amounts[1] > 0));
  }
}

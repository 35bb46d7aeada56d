package org.wql.engine.model;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What the text of a timer says: an ISO 8601 duration or cycle, or jBPM's notation such as {@code
 * 1h 30m}.
 *
 * @param repeats how often it fires at most, or {@link #UNLIMITED}
 * @param inexact whether it counts months or years, which have no fixed length
 */
public record TimerDuration(double seconds, long repeats, boolean inexact) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  private static final double DAY = 86_400;
  private static final double YEAR = 365.25 * DAY;
  private static final double[] ISO_UNITS = {YEAR, YEAR / 12, 7 * DAY, DAY, 3600, 60, 1};
  private static final double[] JBPM_UNITS = {DAY, 3600, 60, 1, 0.001};
  private static final String AMOUNT = "(\\d{1,15}(?:[.,]\\d{1,15})?)";
  private static final Pattern ISO =
      Pattern.compile(
          "P(?=T?\\d)(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?".replace("#", AMOUNT));
  private static final Pattern JBPM =
      Pattern.compile(
          "(?=\\d)(?:#D ?)?(?:#H ?)?(?:#M ?)?(?:#S ?)?(?:#MS)?".replace("#", AMOUNT + " ?"));
  private static final Pattern CYCLE =
      Pattern.compile("R(\\d{0,9}|-1)/(?:[^/P]*/)?(P[^/]*)(?:/.*)?");

  /** Expression languages write a literal as ="PT1H", =duration("PT1H") or ${'PT1H'}. */
  private static final Pattern QUOTED =
      Pattern.compile("(?:=|[$#]\\{)?\\s*+(?:DURATION\\(|@)?[\"']([^\"']*)[\"']\\)?\\s*+}?");

  /** Empty for any other text, such as a date or an expression. */
  public static Optional<TimerDuration> parse(String written) {
    String text = written.strip().toUpperCase(Locale.ROOT);
    Matcher quoted = QUOTED.matcher(text);
    text = quoted.matches() ? quoted.group(1) : text;
    Matcher cycle = CYCLE.matcher(text);
    long repeats = 1;
    if (cycle.matches()) {
      String count = cycle.group(1);
      repeats = count.isEmpty() || count.equals("-1") ? UNLIMITED : Long.parseLong(count);
      text = cycle.group(2);
    }
    Matcher iso = ISO.matcher(text);
    if (iso.matches()) {
      boolean inexact = amount(iso, 0) + amount(iso, 1) > 0;
      return Optional.of(new TimerDuration(sum(iso, ISO_UNITS), repeats, inexact));
    }
    Matcher jbpm = JBPM.matcher(text);
    return jbpm.matches()
        ? Optional.of(new TimerDuration(sum(jbpm, JBPM_UNITS), 1, false))
        : Optional.empty();
  }

  /** As {@link #parse}, for a timer's cycle: in jBPM's notation it repeats without limit. */
  public static Optional<TimerDuration> parseCycle(String written) {
    boolean isJbpm = JBPM.matcher(written.strip().toUpperCase(Locale.ROOT)).matches();
    return parse(written)
        .map(timer -> isJbpm ? new TimerDuration(timer.seconds(), UNLIMITED, false) : timer);
  }

  private static double sum(Matcher amounts, double[] units) {
    return IntStream.range(0, units.length).mapToDouble(i -> amount(amounts, i) * units[i]).sum();
  }

  private static double amount(Matcher amounts, int unit) {
    String amount = amounts.group(unit + 1);
    return amount == null ? 0 : Double.parseDouble(amount.replace(',', '.'));
  }
}

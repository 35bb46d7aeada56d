package org.wql.importer.log;

import java.text.Normalizer;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it, read with each of the two decimal marks.
 *
 * @param withPoint NaN if it cannot be read with a decimal point
 * @param withComma NaN if it cannot be read with a decimal comma
 * @param currency the sign or code beside it, if any
 */
record Numeral(double withPoint, double withComma, String currency) {
  private static final String CURRENCY = "(\\p{Sc}|EUR|USD|GBP|CHF|JPY|CNY|CAD|AUD|SEK|NOK|DKK)?";
  private static final Pattern FRAME =
      Pattern.compile(
          "([-+]?) ?"
              + CURRENCY
              + " ?(-?)([\\d.,' ]*\\d(?:[eE][-+]?\\d{1,3})?) ?"
              + CURRENCY
              + "(-?)");
  private static final Pattern WITH_POINT = digits("\\.", ",");
  private static final Pattern WITH_COMMA = digits(",", "\\.");
  static final int LONGEST = 64;

  private static Pattern digits(String mark, String group) {
    return Pattern.compile(
        "(\\d*|[1-9]\\d{0,2}([%s' ]\\d{2,3})*[%s' ]\\d{3})(%s\\d+)?([eE].*)?"
            .formatted(group, group, mark));
  }

  /** Null if the text is no number. */
  static @Nullable Numeral of(String written) {
    if (written.length() > LONGEST) {
      return null;
    } else if (isShortWholeNumber(written)) {
      double whole = Long.parseLong(written);
      return new Numeral(whole, whole, "");
    }
    String text =
        Normalizer.normalize(written, Normalizer.Form.NFKC).replace('−', '-').replace('’', '\'');
    if (text.startsWith("(") && text.endsWith(")")) {
      text = "-" + text.substring(1, text.length() - 1);
    }
    Matcher frame = FRAME.matcher(text);
    if (!frame.matches()) {
      return null;
    }
    String signs = frame.group(1) + frame.group(3) + frame.group(6);
    int sign = signs.equals("-") ? -1 : 1;
    String digits = frame.group(4);
    double withPoint = read(WITH_POINT, digits, digits.replace(",", ""));
    double withComma = read(WITH_COMMA, digits, digits.replace(".", "").replace(',', '.'));
    if (signs.length() > 1 || (Double.isNaN(withPoint) && Double.isNaN(withComma))) {
      return null;
    }
    String currency = Objects.toString(frame.group(2), Objects.toString(frame.group(5), ""));
    return new Numeral(sign * withPoint + 0.0, sign * withComma + 0.0, currency);
  }

  private static boolean isShortWholeNumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() < 16;
  }

  private static double read(Pattern form, String digits, String withPoint) {
    if (!form.matcher(digits).matches()) {
      return Double.NaN;
    }
    double number = Double.parseDouble(withPoint.replace(" ", "").replace("'", ""));
    return Double.isFinite(number) ? number : Double.NaN;
  }

  /** The only decimal mark with which this can be read, if there is only one. */
  @Nullable Character mark() {
    if (Double.isNaN(withComma)) {
      return '.';
    }
    return Double.isNaN(withPoint) ? (Character) ',' : null;
  }

  /** Whether it has two readings, as {@code 1.234} does. */
  boolean isAmbiguous() {
    return mark() == null && withPoint != withComma;
  }

  double with(char mark) {
    return mark == ',' ? withComma : withPoint;
  }
}

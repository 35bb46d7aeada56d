package org.wql.engine.base;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Writes names and values the way WQL reads them. */
public final class WqlText {
  private static final String ESCAPED = "\n\t\r\\\"";
  private static final String ESCAPES = "ntr\\\"";
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  private WqlText() {}

  public static String quoted(String plain) {
    StringBuilder text = new StringBuilder("\"");
    for (int i = 0; i < plain.length(); i++) {
      char next = plain.charAt(i);
      if (ESCAPED.indexOf(next) >= 0) {
        text.append('\\').append(ESCAPES.charAt(ESCAPED.indexOf(next)));
      } else if (Character.isISOControl(next)) {
        text.append("\\u%04x".formatted((int) next));
      } else {
        text.append(next);
      }
    }
    return text.append('"').toString();
  }

  /** A bare word where that is enough. */
  public static String name(String name) {
    return WORD.matcher(name).matches() ? name : quoted(name);
  }

  /** A Double, a String or a Boolean. */
  public static String scalar(Object value) {
    if (value instanceof Double number) {
      return number(number);
    }
    return value instanceof String text ? quoted(text) : value.toString();
  }

  public static String number(double number) {
    double size = Math.abs(number);
    return number == 0 || (size >= 1e-6 && size < 1e15)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }

  /** In the largest unit that keeps it whole. */
  public static String duration(double seconds) {
    if (seconds == 0 || seconds % 60 != 0) {
      return number(seconds) + " s";
    } else if (seconds % 3600 != 0) {
      return number(seconds / 60) + " min";
    }
    return seconds % 86_400 != 0 ? number(seconds / 3600) + " h" : number(seconds / 86_400) + " d";
  }
}

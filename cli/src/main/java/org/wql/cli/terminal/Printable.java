package org.wql.cli.terminal;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jline.utils.WCWidth;

/** Keeps users' text from moving the cursor, changing colours or reordering a line. */
public final class Printable {
  private Printable() {}

  /** The text on one line, with control characters written as escapes. */
  public static String line(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\n' -> shown.append("\\n");
        case '\r' -> shown.append("\\r");
        case '\t' -> shown.append("\\t");
        default -> shown.append(isControl(c) ? "\\u%04x".formatted((int) c) : c);
      }
    }
    return shown.toString();
  }

  /** The same, but keeping the line breaks. */
  public static String lines(String text) {
    return Arrays.stream(text.split("\n", -1))
        .map(Printable::line)
        .collect(Collectors.joining("\n"));
  }

  /** The number of terminal cells that a printable text takes. */
  public static int width(String text) {
    return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
  }

  private static boolean isControl(char c) {
    boolean separatorOrOverride = c >= 0x2028 && c <= 0x202e;
    boolean isolate = c >= 0x2066 && c <= 0x2069;
    return Character.isISOControl(c) || separatorOrOverride || isolate;
  }
}

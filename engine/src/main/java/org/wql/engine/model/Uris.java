package org.wql.engine.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;

/** How URIs are shortened and ordered. */
public final class Uris {
  /** By code points, which differs from {@link String#compareTo} beyond the basic plane. */
  public static final Comparator<String> ORDER = Uris::compare;

  private Uris() {}

  /** What follows the last {@code #}, else the last {@code /}, else the last {@code :}. */
  public static String localName(String uri) {
    for (char separator : new char[] {'#', '/', ':'}) {
      int at = uri.lastIndexOf(separator);
      if (at >= 0 && at + 1 < uri.length()) {
        return uri.substring(at + 1);
      }
    }
    return uri;
  }

  /** Any text as a part of a URI. */
  public static String encoded(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private static int compare(String first, String second) {
    int shared = Math.min(first.length(), second.length());
    for (int i = 0; i < shared; i++) {
      if (first.charAt(i) != second.charAt(i)) {
        return Integer.compare(first.codePointAt(i), second.codePointAt(i));
      }
    }
    return Integer.compare(first.length(), second.length());
  }
}

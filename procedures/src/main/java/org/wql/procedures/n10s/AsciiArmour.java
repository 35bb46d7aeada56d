package org.wql.procedures.n10s;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Neosemantics encodes inline text in the JVM's default charset and decodes it as UTF-8. Where the
 * two differ, other characters cross as ASCII letters and digits, which every RDF syntax takes
 * wherever it takes those characters.
 */
final class AsciiArmour {
  private final String marker;
  private final Pattern armoured;
  private final boolean needed;

  AsciiArmour(String text, Charset encodedIn) {
    needed = !encodedIn.equals(StandardCharsets.UTF_8) && text.chars().anyMatch(c -> c > 127);
    String unused = "Zq";
    for (int number = 0; needed && text.contains(unused); number++) {
      unused = "Zq" + number + "x";
    }
    marker = unused;
    armoured = Pattern.compile(marker + "([0-9a-f]{4})");
  }

  String put(String text) {
    if (!needed) {
      return text;
    }
    StringBuilder ascii = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      if (next > 127) {
        ascii.append(marker).append(HexFormat.of().toHexDigits(next));
      } else {
        ascii.append(next);
      }
    }
    return ascii.toString();
  }

  String remove(String text) {
    if (!needed) {
      return text;
    }
    return armoured
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    String.valueOf((char) Integer.parseInt(found.group(1), 16))));
  }
}

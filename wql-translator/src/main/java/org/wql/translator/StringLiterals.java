package org.wql.translator;

import java.util.regex.Pattern;
import org.antlr.v4.runtime.Token;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** Reads quotes and backslash escapes. */
final class StringLiterals {
  private static final String ESCAPES = "ntrbf\\\"'/";
  private static final String ESCAPED = "\n\t\r\b\f\\\"'/";
  private static final Pattern FOUR_HEX_DIGITS = Pattern.compile("[0-9a-fA-F]{4}");

  private StringLiterals() {}

  static String unquote(Token token) {
    String text = token.getText();
    StringBuilder plain = new StringBuilder(text.length());
    int at = 1;
    while (at < text.length() - 1) {
      char next = text.charAt(at++);
      if (next != '\\') {
        plain.append(next);
        continue;
      }
      char escape = text.charAt(at++);
      if (ESCAPES.indexOf(escape) >= 0) {
        plain.append(ESCAPED.charAt(ESCAPES.indexOf(escape)));
      } else if (escape == 'u'
          && FOUR_HEX_DIGITS.matcher(text).region(at, text.length()).lookingAt()) {
        plain.append((char) Integer.parseInt(text, at, at + 4, 16));
        at += 4;
      } else {
        throw new WqlException(
            ErrorCode.SYNTAX,
            Source.place(token),
            "This string has the unknown escape \\" + escape + ". Write \\\\ for a backslash.");
      }
    }
    return plain.toString();
  }
}

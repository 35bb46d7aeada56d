package org.wql.translator;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.SourcePosition;

/**
 * The text of one statement. One that does not parse reaches to the next semicolon.
 *
 * @param start where it begins in the script
 * @param context the CONTEXT that holds for it
 */
public record Part(String text, SourcePosition start, @Nullable String context, boolean writes) {
  private static final Pattern POSITION =
      Pattern.compile("(\\[WQL-[A-Z_]+\\] )Line (\\d{1,9}), column (\\d{1,9}):");

  /** The place that an error's message names. Only the message survives a procedure call. */
  public static SourcePosition placeOf(String message) {
    Matcher position = POSITION.matcher(message);
    return position.lookingAt()
        ? new SourcePosition(
            Integer.parseInt(position.group(2)), Integer.parseInt(position.group(3)))
        : SourcePosition.NONE;
  }

  /** An error message about this text, with the line and column that it has in the script. */
  public String relocate(String message) {
    Matcher position = POSITION.matcher(message);
    if (!position.find()) {
      return message;
    }
    int line = Integer.parseInt(position.group(2));
    int column = Integer.parseInt(position.group(3)) + (line == 1 ? start.column() - 1 : 0);
    return position.replaceFirst(
        "$1Line " + (line + start.line() - 1) + ", column " + column + ":");
  }
}

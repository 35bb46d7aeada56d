package org.wql.cli.shell;

import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Decides when typed lines are ready to run. Being a whole statement is not enough, since most
 * statements can go on with another clause.
 *
 * @param incomplete whether a text stops in the middle of a statement
 */
public record StatementTerminator(Predicate<String> incomplete) {
  private static final Pattern SEMICOLON = Pattern.compile(";[ \\t]*(--[^\\n]*)?$");
  private static final Pattern EMPTY_LINE = Pattern.compile("\\n[ \\t]*\\z");

  boolean isReached(String text) {
    return text.isBlank()
        || isCommand(text)
        || ((SEMICOLON.matcher(text).find() || EMPTY_LINE.matcher(text).find())
            && !incomplete.test(text));
  }

  /** Whether the text is for the shell itself, such as {@code :help}. */
  public static boolean isCommand(String text) {
    return text.strip().startsWith(":") || text.strip().matches("(?i)(exit|quit|help);?");
  }
}

package org.wql.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads commands as a POSIX shell does, as far as the manual needs: quotes and continued lines. */
final class ShellWords {
  private static final String PIECE = "'([^']*)'|\"((?:\\\\.|[^\"\\\\])*+)\"|([^\\s'\"\\\\]+)";
  private static final Pattern PIECES = Pattern.compile(PIECE);
  private static final Pattern WORD = Pattern.compile("(?:" + PIECE + ")++");
  private static final Pattern COMMAND = Pattern.compile("(?:" + PIECE + "| |\\\\\\n)*+\\n");

  private ShellWords() {}

  /** The text up to the first line end that is neither quoted nor escaped. */
  static String firstCommand(String text) {
    Matcher command = COMMAND.matcher(text);
    assertThat(command.lookingAt()).as("A whole command starts %s", text).isTrue();
    return command.group();
  }

  static List<String> of(String command) {
    return WORD.matcher(command).results().map(word -> unquoted(word.group())).toList();
  }

  private static String unquoted(String word) {
    return PIECES
        .matcher(word)
        .results()
        .map(
            piece ->
                piece.group(2) != null
                    ? piece.group(2).replaceAll("\\\\([\"\\\\$`])", "$1")
                    : Objects.toString(piece.group(1), piece.group(3)))
        .collect(Collectors.joining());
  }
}

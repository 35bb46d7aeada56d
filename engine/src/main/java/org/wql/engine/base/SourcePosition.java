package org.wql.engine.base;

/**
 * A position in a script.
 *
 * @param line counted from 1; 0 for something that was not written in a script
 * @param column counted from 1, in code points
 */
public record SourcePosition(int line, int column) {
  public static final SourcePosition NONE = new SourcePosition(0, 0);
  private static final int EXCERPT_RADIUS = 60;

  /** The script's line, shortened around this place, and a caret below it. */
  String excerpt(String script) {
    int[] text = script.lines().skip(line - 1L).findFirst().orElse("").codePoints().toArray();
    int caret = Math.min(column - 1, text.length);
    int from = Math.max(0, caret - EXCERPT_RADIUS);
    int to = Math.min(text.length, caret + EXCERPT_RADIUS);
    String shown = new String(text, from, to - from).replaceAll("\\p{Cc}", " ");
    return shown + "\n" + " ".repeat(caret - from) + "^";
  }
}

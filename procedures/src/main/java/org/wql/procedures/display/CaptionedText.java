package org.wql.procedures.display;

import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Replaces the ids of nameless elements by the captions that an answer's info gives for them. */
final class CaptionedText {
  private static final Set<String> COLUMNS_OF_OTHER_TEXT =
      Set.of("scenario", "record", "guard", "resource", "stream");

  private CaptionedText() {}

  /** A cell, in which an id is a word of its own: alone, in a path, or in an input's name. */
  static String cell(String text, String column, Map<?, ?> captions) {
    return COLUMNS_OF_OTHER_TEXT.contains(column)
        ? text
        : column.equals("message") ? sentence(text, captions) : replaced(text, captions, " ()\"");
  }

  /** A sentence, in which an id stands in quotes. */
  static String sentence(String text, Map<?, ?> captions) {
    StringJoiner parts = new StringJoiner("\"");
    for (String part : text.split("\"", -1)) {
      parts.add(captions.get(part) instanceof String caption ? caption : part);
    }
    return parts.toString();
  }

  private static String replaced(String text, Map<?, ?> captions, String separators) {
    StringBuilder shown = new StringBuilder();
    for (int start = 0; start < text.length(); ) {
      String longest = "";
      if (start == 0 || separators.indexOf(text.charAt(start - 1)) >= 0) {
        for (Object key : captions.keySet()) {
          String label = key.toString();
          int end = start + label.length();
          if (label.length() > longest.length()
              && text.startsWith(label, start)
              && (end == text.length() || separators.indexOf(text.charAt(end)) >= 0)) {
            longest = label;
          }
        }
      }
      shown.append(longest.isEmpty() ? text.substring(start, start + 1) : captions.get(longest));
      start += Math.max(1, longest.length());
    }
    return shown.toString();
  }
}

package org.wql.cli.shell;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.CompletingParsedLine;

/**
 * The word that ends at the cursor.
 *
 * @param word without its opening quote
 * @param quote the quote that it started with, or empty
 */
record TypedWord(String line, int cursor, String word, String quote)
    implements CompletingParsedLine {
  private static final Pattern BARE = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");
  private static final Pattern TOKEN =
      Pattern.compile(
          "--[^\\n]*|(?<quote>[\"'])(?<inside>(?:\\\\.|(?!\\k<quote>).)*+)(?<closed>\\k<quote>)?"
              + "|(?<bare>[\\p{L}\\p{N}_]+)");

  static TypedWord at(String line, int cursor) {
    Matcher token = TOKEN.matcher(line).region(0, cursor);
    while (token.find()) {
      if (token.end() == cursor && token.group("bare") != null) {
        return new TypedWord(line, cursor, token.group(), "");
      } else if (token.end() == cursor
          && token.group("quote") != null
          && token.group("closed") == null) {
        return new TypedWord(line, cursor, token.group("inside"), token.group("quote"));
      }
    }
    return new TypedWord(line, cursor, "", "");
  }

  /** Puts a name in quotes where it needs them, and leaves them open until the name is whole. */
  @Override
  public CharSequence escape(CharSequence candidate, boolean complete) {
    if (quote.isEmpty() && (candidate.isEmpty() || BARE.matcher(candidate).matches())) {
      return candidate;
    }
    String mark = quote.isEmpty() ? "\"" : quote;
    String escaped = candidate.toString().replace("\\", "\\\\").replace(mark, "\\" + mark);
    return mark + escaped + (complete ? mark : "");
  }

  @Override
  public int rawWordCursor() {
    return rawWordLength();
  }

  @Override
  public int rawWordLength() {
    return quote.length() + word.length();
  }

  @Override
  public int wordCursor() {
    return word.length();
  }

  @Override
  public int wordIndex() {
    return 0;
  }

  @Override
  public List<String> words() {
    return List.of(word);
  }
}

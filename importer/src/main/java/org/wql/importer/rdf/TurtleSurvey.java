package org.wql.importer.rdf;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Measures Turtle before it is parsed, and tells it from N-Triples and TriG by what stands outside
 * strings, URIs and comments.
 */
final class TurtleSurvey {
  private static final Pattern N_TRIPLES_WORD =
      Pattern.compile("_:[^;,]+|\\.|\\^\\^|@[a-zA-Z-]+\\.?");
  private static final Pattern WORD = Pattern.compile("(?:[^\\s<\"'#{\\\\]++|\\\\.?)++");

  private final String text;
  private boolean turtle;
  private boolean trig;
  private long terms;
  private long longestPrefix;
  private long bases;

  TurtleSurvey(String text) {
    this.text = text;
    Matcher words = WORD.matcher(text);
    String word = "";
    for (int at = 0; at < text.length(); ) {
      char next = text.charAt(at);
      if (next == '#') {
        at = after(at + 1, "\n", false);
      } else if (next == '<') {
        at = uri(at, word);
        word = "";
      } else if (next == '"' || next == '\'') {
        at = string(at);
      } else if (words.region(at, text.length()).lookingAt()) {
        word = words.group();
        turtle = turtle || word.equals("@base") || !N_TRIPLES_WORD.matcher(word).matches();
        terms += 1 + word.chars().filter(c -> c == ',' || c == '(' || c == '[').count();
        at = words.end();
      } else {
        trig |= next == '{';
        at++;
      }
    }
  }

  String syntax() {
    if (trig) {
      return "TriG";
    }
    return turtle ? "Turtle" : "N-Triples";
  }

  Extent extent() {
    return new Extent(text.length(), terms, longestPrefix + bases);
  }

  /** A base may be relative to the one before it. */
  private int uri(int start, String wordBefore) {
    int end = after(start + 1, ">", false);
    terms++;
    if (wordBefore.endsWith(":")) {
      longestPrefix = Math.max(longestPrefix, end - start);
    } else if (wordBefore.regionMatches(true, wordBefore.length() - 4, "base", 0, 4)) {
      bases = text.startsWith("<http", start) ? Math.max(bases, end - start) : bases + end - start;
    }
    return end;
  }

  private int string(int start) {
    String single = text.substring(start, start + 1);
    String quote = text.startsWith(single.repeat(3), start) ? single.repeat(3) : single;
    turtle |= !quote.equals("\"");
    terms++;
    return after(start + quote.length(), quote, true);
  }

  private int after(int from, String end, boolean escapes) {
    int at = from;
    while (at < text.length() && !text.startsWith(end, at)) {
      at += escapes && text.charAt(at) == '\\' ? 2 : 1;
    }
    return at + end.length();
  }
}

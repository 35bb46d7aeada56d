package org.wql.importer.rdf;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Measures Turtle before it is parsed, and tells it from N-Triples and TriG by what stands outside
 * strings, URIs and comments.
 */
final class TurtleSurvey {
  private static final Pattern N_TRIPLES_WORD =
      Pattern.compile("_:[^;,]+|\\.|\\^\\^|@[a-zA-Z-]+\\.?");

  /** Spaces from web pages, the byte-order mark of an appended file, and DOS's end of file. */
  private static final String STRAY_SPACES = "\u00A0\u2007\u202F\u200B\uFEFF\u001A";

  private static final Pattern WORD =
      Pattern.compile("(?:[^\\s<\"'#{\\\\" + STRAY_SPACES + "]++|\\\\.?)++");
  private static final Pattern COMMENT = Pattern.compile("#[^\\r\\n]*+");

  /** In a list, numbers need no space between them. */
  private static final Pattern NEXT_NUMBER = Pattern.compile("\\d[-+.]");

  private final String text;
  private final BitSet straySpaces = new BitSet();
  private boolean lists;
  private boolean turtle;
  private boolean trig;
  private long terms;
  private long longestPrefix;
  private long bases;

  TurtleSurvey(String text) {
    this.text = text;
    Matcher words = WORD.matcher(text);
    Matcher comments = COMMENT.matcher(text);
    String word = "";
    for (int at = 0; at < text.length(); ) {
      char next = text.charAt(at);
      if (next == '#' && comments.find(at)) {
        at = comments.end();
      } else if (next == '<') {
        at = uri(at, word);
        word = "";
      } else if (next == '"' || next == '\'') {
        at = string(at);
      } else if (words.region(at, text.length()).lookingAt()) {
        word = words.group();
        turtle = turtle || word.equals("@base") || !N_TRIPLES_WORD.matcher(word).matches();
        terms += 1 + word.chars().filter(c -> c == ',' || c == '(' || c == '[').count();
        lists = lists || word.contains("(");
        terms += lists ? Math.max(0, NEXT_NUMBER.matcher(word).results().count() - 1) : 0;
        at = words.end();
      } else {
        trig |= next == '{';
        straySpaces.set(at, STRAY_SPACES.indexOf(next) >= 0);
        at++;
      }
    }
  }

  /** The text with plain spaces where an editor shows one and the parser knows none. */
  String text() {
    if (straySpaces.isEmpty()) {
      return text;
    }
    StringBuilder plain = new StringBuilder(text);
    straySpaces.stream().forEach(at -> plain.setCharAt(at, ' '));
    return plain.toString();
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

package org.wql.engine.base;

import java.util.Arrays;

/** A name in which {@code *} stands for any text and {@code ?} for any one character. */
public record Wildcard(String pattern) {
  public static boolean occursIn(String name) {
    return name.contains("*") || name.contains("?");
  }

  /** Goes back to the last star only, so that no pattern takes more than quadratic time. */
  public boolean matches(String name) {
    int[] wanted = pattern.codePoints().toArray();
    int[] text = name.codePoints().toArray();
    int star = -1;
    int resume = 0;
    int w = 0;
    int t = 0;
    while (t < text.length) {
      if (w < wanted.length && wanted[w] == '*') {
        star = w++;
        resume = t;
      } else if (w < wanted.length && (wanted[w] == '?' || wanted[w] == text[t])) {
        w++;
        t++;
      } else if (star >= 0) {
        w = star + 1;
        t = ++resume;
      } else {
        return false;
      }
    }
    return Arrays.stream(wanted, w, wanted.length).allMatch(c -> c == '*');
  }
}

package org.wql.engine.catalog;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Wildcard;
import org.wql.engine.base.WqlException;

/** A name with wildcards, in which case and runs of white space are ignored. */
public final class NamePattern {
  private static final Pattern SPACE = Pattern.compile("\\p{IsWhite_Space}+");

  /** Matching takes this many steps for each character of a name, and cannot be cancelled. */
  private static final int LONGEST_WITH_WILDCARDS = 500;

  private final Wildcard wildcard;
  private final String prefix;
  private final boolean exact;
  private final boolean prefixDecides;

  public NamePattern(String written) {
    String folded = fold(written);
    this.wildcard = new Wildcard(folded);
    this.prefix = folded.split("[*?]", 2)[0];
    this.exact = prefix.equals(folded);
    this.prefixDecides = folded.equals(prefix + "*");
    if (!exact && folded.length() > LONGEST_WITH_WILDCARDS) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "This is past the limit on a name with wildcards, "
              + LONGEST_WITH_WILDCARDS
              + " characters.");
    }
  }

  public static String fold(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    return SPACE.matcher(composed).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
  }

  /** What stands before the first wildcard, folded. */
  public String prefix() {
    return prefix;
  }

  public boolean isExact() {
    return exact;
  }

  public boolean matches(String name) {
    return matchesFolded(fold(name));
  }

  public boolean matchesFolded(String name) {
    return exact
        ? prefix.equals(name)
        : name.startsWith(prefix) && (prefixDecides || wildcard.matches(name));
  }
}

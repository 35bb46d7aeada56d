package org.wql.importer.log;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tidies the text that exports leave in cells. */
final class Cells {
  private static final Pattern INVISIBLE =
      Pattern.compile("\\x1B\\[[0-9;]*m|[\\x00\\x{200B}\\x{FEFF}\\x{AD}]");
  private static final Pattern SPACES = Pattern.compile("[\\p{Z}\\p{Cc}]+");
  private static final Pattern NOT_ALPHANUMERIC = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Set<String> PLACEHOLDERS =
      Set.of("na", "n/a", "nan", "nat", "null", "none", "-", "?", "#n/a", "\\n", "<na>");
  private static final int LONGEST_SHOWN = 60;

  private Cells() {}

  /** Trimmed, with single spaces and composed accents, so that what looks the same is the same. */
  static String name(String text) {
    if (isTidy(text)) {
      return text;
    }
    String visible = INVISIBLE.matcher(text).replaceAll("");
    return Normalizer.normalize(
        SPACES.matcher(visible).replaceAll(" ").strip(), Normalizer.Form.NFC);
  }

  private static boolean isTidy(String text) {
    char before = ' ';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || (c == ' ' && before == ' ')) {
        return false;
      }
      before = c;
    }
    return before != ' ' || text.isEmpty();
  }

  /** Only letters and digits, in lower case and without accents. */
  static String folded(String text) {
    return NOT_ALPHANUMERIC
        .matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  /** Whether this is how some tool writes a missing value. */
  static boolean isPlaceholder(String text) {
    return text.length() <= 4
        && !text.isEmpty()
        && !Character.isDigit(text.charAt(0))
        && PLACEHOLDERS.contains(text.toLowerCase(Locale.ROOT));
  }

  /** The groups of names that differ only in letter case, width or punctuation. */
  static List<List<String>> lookalikes(Set<String> names) {
    return names.stream()
        .sorted()
        .collect(Collectors.groupingBy(Cells::looks, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(alike -> alike.size() > 1)
        .toList();
  }

  private static String looks(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[ ._-]", "");
  }

  static boolean hasDigit(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isDigit(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  static boolean isMissing(Object value) {
    return value instanceof String text && isPlaceholder(text);
  }

  /** A cell as tidy text, with a number in plain digits. */
  static String text(Object value) {
    return value instanceof Double number && Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : name(value.toString());
  }

  /** In quotes and shortened, for a message. */
  static String shown(String text) {
    String name = name(text);
    return '"'
        + (name.length() > LONGEST_SHOWN ? name.substring(0, LONGEST_SHOWN) + "…" : name)
        + '"';
  }

  static String shown(Collection<String> texts) {
    int most = 20;
    return texts.stream().limit(most).map(Cells::shown).collect(Collectors.joining(", "))
        + (texts.size() > most ? " and " + (texts.size() - most) + " more" : "");
  }
}

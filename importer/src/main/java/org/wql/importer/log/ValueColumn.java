package org.wql.importer.log;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;

/** The values of one cost or attribute over the whole log, which together tell how to read each. */
final class ValueColumn {
  /** Leading zeros and long runs of digits make a code, which would not survive as a number. */
  private static final Pattern CODE = Pattern.compile("0\\d.*|\\d{16,}|\\+\\d[\\d ]{7,}");

  private static final Pattern LOSSLESS =
      Pattern.compile("(?!.{17})-?(0|[1-9]\\d*)(\\.\\d*[1-9]|\\.0)?");

  /** Bounds the memory that a column of ids takes. */
  private static final int MOST_REMEMBERED = 512;

  private static final int BYTES_PER_REMEMBERED = 300;

  /** A column with more texts than this holds no categories. */
  private static final int MOST_CATEGORIES = 200;

  private final String name;
  private final TextTyping typing;
  private final Watchdog watchdog;
  private final Map<String, Optional<Numeral>> numerals = new HashMap<>();
  private final Map<Numeral, String> spellings = new HashMap<>();
  private final Set<Character> marks = new TreeSet<>();
  private final Set<String> currencies = new TreeSet<>();
  private final Set<String> categories = new HashSet<>();
  private List<String> alike = List.of();
  private int charged;
  private long typed;
  private long numbers;
  private long flags;
  private long texts;
  private boolean holdsCodes;
  private boolean holdsWholeNumbers;
  private boolean holdsPointZero;

  ValueColumn(String name, TextTyping typing, Watchdog watchdog) {
    this.watchdog = watchdog;
    this.name = name;
    this.typing = typing;
    holdsCodes = namesPeople();
  }

  String name() {
    return name;
  }

  /** Whether its values are names, even if they are written as numbers. */
  boolean namesPeople() {
    return name.startsWith("org:");
  }

  void see(Object value, long times) {
    if (!(value instanceof String written)) {
      typed += value instanceof Double ? times : 0;
      return;
    }
    String text = Cells.name(written);
    if (Cells.isPlaceholder(text)) {
      return;
    }
    if (categories.size() <= MOST_CATEGORIES
        && text.length() <= Numeral.LONGEST
        && categories.add(text)) {
      watchdog.charge(BYTES_PER_REMEMBERED / 2);
    }
    if (typing != TextTyping.GUESSED && texts > 0 && typed == 0) {
      texts += times;
    } else if (numeral(text) != null) {
      numbers += times;
    } else if (flag(text) != null) {
      flags += times;
    } else {
      texts += times;
    }
  }

  @Nullable Numeral numeral(String text) {
    if (text.length() > Numeral.LONGEST) {
      return null;
    } else if (numerals.size() > MOST_REMEMBERED) {
      numerals.clear();
      spellings.clear();
    } else if (numerals.size() > charged) {
      charged++;
      watchdog.charge(BYTES_PER_REMEMBERED);
    }
    return numerals.computeIfAbsent(text, this::firstSight).orElse(null);
  }

  private Optional<Numeral> firstSight(String text) {
    Numeral numeral = Numeral.of(text);
    if (numeral == null) {
      return Optional.empty();
    }
    if (typing == TextTyping.LOSSLESS) {
      holdsWholeNumbers |= text.indexOf('.') < 0;
      holdsPointZero |= text.endsWith(".0");
      holdsCodes |= !LOSSLESS.matcher(text).matches() || (holdsWholeNumbers && holdsPointZero);
    } else {
      holdsCodes |= CODE.matcher(text).matches();
    }
    Character mark = numeral.mark();
    if (mark != null) {
      marks.add(mark);
    }
    if (!numeral.currency().isEmpty()) {
      currencies.add(numeral.currency());
    }
    String other = spellings.putIfAbsent(numeral, text);
    if (other != null && alike.isEmpty()) {
      alike = List.of(other, text);
    }
    return Optional.of(numeral);
  }

  static @Nullable Boolean flag(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("wahr")) {
      return true;
    }
    boolean no = text.equalsIgnoreCase("false") || text.equalsIgnoreCase("falsch");
    return no ? Boolean.FALSE : null;
  }

  boolean isEmpty() {
    return typed + numbers + flags + texts == 0;
  }

  /** Whether most of its values are numbers. */
  boolean isNumeric() {
    return readsNumbers() || (!namesPeople() && typed > numbers + texts + flags);
  }

  /** Whether its texts are read as numbers. */
  boolean readsNumbers() {
    return !holdsCodes
        && switch (typing) {
          case GUESSED -> typed + numbers > texts + flags;
          case LOSSLESS -> typed > texts + flags || (numbers > 0 && texts + flags == 0);
          case KEPT -> false;
        };
  }

  boolean readsFlags() {
    return switch (typing) {
      case GUESSED -> flags > texts + numbers;
      case LOSSLESS -> flags > 0 && texts + numbers == 0;
      case KEPT -> false;
    };
  }

  /** Whether all its texts look like numbers, and stay text because the source declares them so. */
  boolean keepsDigitsAsText() {
    return typing != TextTyping.GUESSED
        && !namesPeople()
        && !readsNumbers()
        && numbers > 0
        && texts + flags == 0;
  }

  /** Two texts that make the same number, if there are such. */
  List<String> alike() {
    return alike;
  }

  /** Categories that differ only in letter case or punctuation, if there are such. */
  List<String> lookalikes() {
    boolean categorical = categories.size() <= MOST_CATEGORIES && texts > numbers + flags;
    return Cells.lookalikes(categorical ? categories : Set.of()).stream()
        .filter(group -> !Cells.hasDigit(group.get(0)))
        .findFirst()
        .orElse(List.of());
  }

  /** The decimal marks that some value proves. */
  Set<Character> marks() {
    return marks;
  }

  Set<String> currencies() {
    return currencies;
  }
}

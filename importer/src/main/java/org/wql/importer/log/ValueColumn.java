package org.wql.importer.log;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The values of one cost or attribute over the whole log, which together tell how to read each. */
final class ValueColumn {
  /** Leading zeros and long runs of digits make a code, which would not survive as a number. */
  private static final Pattern CODE = Pattern.compile("0\\d.*|\\d{16,}|\\+\\d[\\d ]{7,}");

  private final String name;
  private final Map<String, Optional<Numeral>> numerals = new HashMap<>();
  private final Set<Character> marks = new TreeSet<>();
  private final Set<String> currencies = new TreeSet<>();
  private long numbers;
  private long flags;
  private long texts;
  private boolean holdsCodes;

  ValueColumn(String name) {
    this.name = name;
    holdsCodes = name.startsWith("org:");
  }

  String name() {
    return name;
  }

  void see(String text) {
    Numeral numeral = numerals.computeIfAbsent(text, this::firstSight).orElse(null);
    if (numeral != null) {
      numbers++;
    } else if (flag(text) != null) {
      flags++;
    } else if (!Cells.isPlaceholder(text)) {
      texts++;
    }
  }

  private Optional<Numeral> firstSight(String text) {
    Numeral numeral = Numeral.of(text);
    if (numeral != null) {
      holdsCodes |= CODE.matcher(text).matches();
      Character mark = numeral.mark();
      if (mark != null) {
        marks.add(mark);
      }
      if (!numeral.currency().isEmpty()) {
        currencies.add(numeral.currency());
      }
    }
    return Optional.ofNullable(numeral);
  }

  /** The number that a text makes, which this column has seen. */
  @Nullable Numeral numeral(String text) {
    return requireNonNull(numerals.get(text)).orElse(null);
  }

  static @Nullable Boolean flag(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("wahr")) {
      return true;
    }
    boolean no = text.equalsIgnoreCase("false") || text.equalsIgnoreCase("falsch");
    return no ? Boolean.FALSE : null;
  }

  boolean isEmpty() {
    return numerals.isEmpty();
  }

  boolean isNumeric() {
    return !holdsCodes && numbers > texts + flags;
  }

  boolean isBoolean() {
    return flags > texts + numbers;
  }

  /** The decimal marks that some value proves. */
  Set<Character> marks() {
    return marks;
  }

  Set<String> currencies() {
    return currencies;
  }
}

package org.wql.engine.error;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the known names nearest to a mistyped one. */
public final class Suggestions {
  private static final int MOST = 3;
  private static final int COMPARED_LENGTH = 100;

  private Suggestions() {}

  /** A sentence to append to a message, with its leading space; empty if no name is known. */
  public static String nearest(String typed, Collection<String> known) {
    record Candidate(String name, int distance) {}
    String wanted = folded(typed);
    List<Candidate> ranked =
        known.stream()
            .distinct()
            .map(name -> new Candidate(name, distance(wanted, folded(name))))
            .sorted(Comparator.comparingInt(Candidate::distance).thenComparing(Candidate::name))
            .limit(MOST)
            .toList();
    if (ranked.isEmpty()) {
      return "";
    }
    int best = ranked.get(0).distance();
    return ranked.stream()
        .filter(candidate -> candidate.distance() <= best + best / 2)
        .map(candidate -> '"' + candidate.name() + '"')
        .collect(Collectors.joining(" or ", " Did you mean ", "?"));
  }

  private static String folded(String name) {
    return name.substring(0, Math.min(name.length(), COMPARED_LENGTH)).toLowerCase(Locale.ROOT);
  }

  /** Levenshtein's distance, except that a name which contains the typed text is one edit away. */
  private static int distance(String typed, String name) {
    if (typed.length() > 2 && name.contains(typed)) {
      return name.equals(typed) ? 0 : 1;
    }
    int[] row = IntStream.rangeClosed(0, name.length()).toArray();
    for (int i = 1; i <= typed.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= name.length(); j++) {
        int replaced = diagonal + (typed.charAt(i - 1) == name.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[name.length()];
  }
}

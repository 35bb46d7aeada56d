package org.wql.engine.base;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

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

  /** As {@link #nearest}, but only of names that a slip of one or two letters would explain. */
  public static String ifMistyped(String typed, Collection<String> known) {
    int slips = typed.length() > 5 ? 2 : 1;
    return nearest(
        typed,
        known.stream().filter(name -> distance(folded(typed), folded(name)) <= slips).toList());
  }

  private static String folded(String name) {
    return name.substring(0, Math.min(name.length(), COMPARED_LENGTH)).toLowerCase(Locale.ROOT);
  }

  /**
   * The edit distance. A swap of two letters is one edit, and so is a name around the typed text.
   */
  private static int distance(String typed, String name) {
    if (typed.length() > 2 && name.contains(typed)) {
      return name.equals(typed) ? 0 : 1;
    }
    int[][] edits = new int[typed.length() + 1][name.length() + 1];
    for (int i = 0; i <= typed.length(); i++) {
      for (int j = 0; j <= name.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (typed.charAt(i - 1) == name.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && typed.charAt(i - 1) == name.charAt(j - 2)
            && typed.charAt(i - 2) == name.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[typed.length()][name.length()];
  }
}

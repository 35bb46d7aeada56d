package org.wql.importer.log;

import java.util.ArrayList;
import java.util.List;

/** The cases that share a finding: the first few by name, and their number. */
final class Examples {
  private static final int MOST_NAMED = 10;

  private final List<String> names = new ArrayList<>();
  private long count;

  void add(String name) {
    if (count++ < MOST_NAMED) {
      names.add(name);
    }
  }

  /** Says the sentence, with the cases for its {@code %s}, if there are any. */
  void warn(Findings findings, String sentence) {
    if (count > 0) {
      String more = count > names.size() ? " and " + (count - names.size()) + " more" : "";
      findings.warn(sentence.replace("%s", Cells.shown(names) + more));
    }
  }
}

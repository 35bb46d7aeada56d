package org.wql.importer.log;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Finds the header below any titles: the row that names most of what a log needs. */
final class HeaderSearch {
  /** How many of a table's first rows tell its header. */
  static final int SAMPLE_ROWS = 200;

  private static final int MOST_TITLE_ROWS = 50;

  /** A row that could be the header of one reading of a file: a separator, or a sheet. */
  record Candidate<T>(T reading, Header header, int rowsAbove, int width) {
    boolean isComplete() {
      return header.missing().isEmpty() && width > 2;
    }

    /** Refuses a header that leaves a role open, and reports what was assumed. */
    void accept(Findings findings) {
      header.check(findings);
      if (rowsAbove > 0) {
        findings.warn("What stands above the header in line " + header.line() + " is left out.");
      }
    }
  }

  private HeaderSearch() {}

  /** The first complete header; else the best, and among equals the widest. */
  static <T> Optional<Candidate<T>> find(
      List<T> readings, Function<T, List<TableRow>> firstRows, LogOptions options) {
    List<Candidate<T>> candidates = new ArrayList<>();
    for (T reading : readings) {
      List<TableRow> rows = firstRows.apply(reading);
      for (int i = 0; i < Math.min(rows.size(), MOST_TITLE_ROWS); i++) {
        Header header = new Header(rows.get(i), rows.subList(i + 1, rows.size()), options);
        int width = (int) header.names().stream().filter(name -> !name.isEmpty()).count();
        Candidate<T> candidate = new Candidate<>(reading, header, i, width);
        if (candidate.isComplete()) {
          return Optional.of(candidate);
        }
        candidates.add(candidate);
      }
    }
    return candidates.stream()
        .filter(candidate -> candidate.width() > 1)
        .min(
            Comparator.comparingInt((Candidate<T> candidate) -> -Math.min(candidate.width(), 3))
                .thenComparingInt(candidate -> candidate.header().missing().size())
                .thenComparingInt(Candidate::rowsAbove)
                .thenComparingInt(candidate -> -candidate.width()));
  }
}

package org.wql.cli.report;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wql.cli.figure.WordedTable;

/** A table in HTML, as {@code web/page/answer.js} also builds it. */
final class TableMarkup {
  private TableMarkup() {}

  private static final int MOST_COLUMNS_ACROSS = 7;

  static Markup of(WordedTable given) {
    WordedTable table = readsBetterTurned(given) ? turned(given) : given;
    if (table.columns().isEmpty()) {
      return Markup.EMPTY;
    }
    return Markup.element(
        "div",
        Map.of("class", isTotal(table) ? "total" : "rows", "data-columns", table.columns().size()),
        Markup.element(
            "table",
            Markup.element("thead", row(table, "th", table.columns())),
            Markup.element(
                "tbody",
                Markup.join(table.cells().stream().map(cells -> row(table, "td", cells))))));
  }

  /** Few named rows with many figures, such as scenarios and their differences. */
  private static boolean readsBetterTurned(WordedTable table) {
    return table.columns().size() > MOST_COLUMNS_ACROSS
        && !table.cells().isEmpty()
        && table.cells().size() < MOST_COLUMNS_ACROSS
        && table.numeric().lastIndexOf(false) == 0;
  }

  private static WordedTable turned(WordedTable table) {
    List<List<String>> lines =
        IntStream.range(0, table.columns().size())
            .mapToObj(
                i ->
                    Stream.concat(
                            Stream.of(i == 0 ? "" : table.columns().get(i)),
                            table.cells().stream().map(row -> row.get(i)))
                        .toList())
            .toList();
    return new WordedTable(
        lines.get(0),
        IntStream.range(0, lines.get(0).size()).mapToObj(i -> i > 0).toList(),
        lines.subList(1, lines.size()),
        Map.of(),
        table.notes(),
        table.warnings());
  }

  /** One row of figures, which are shown large. */
  private static boolean isTotal(WordedTable table) {
    return table.cells().size() == 1 && table.numeric().get(0);
  }

  /** A cell knows its column, so that a narrow page can list a row's cells below one another. */
  private static Markup row(WordedTable table, String tag, List<String> cells) {
    return Markup.element(
        "tr",
        Markup.join(
            IntStream.range(0, cells.size())
                .mapToObj(
                    i ->
                        Markup.element(
                            tag,
                            Map.of(
                                "class",
                                table.numeric().get(i) ? "number" : "text",
                                "data-column",
                                table.columns().get(i)),
                            Markup.text(cells.get(i))))));
  }
}

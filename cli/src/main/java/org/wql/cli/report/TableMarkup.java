package org.wql.cli.report;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wql.cli.figure.WordedTable;

/** A table in HTML, as {@code web/page/answer.js} also builds it. */
final class TableMarkup {
  private TableMarkup() {}

  static Markup of(WordedTable table) {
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

package org.wql.importer.log;

import java.util.List;

/**
 * A row of a table.
 *
 * @param cells each a String, or a Double or Boolean that the source typed
 */
record TableRow(long line, List<?> cells) {
  /** Empty beyond the last cell. */
  String text(int column) {
    return column < cells.size() ? Cells.text(cells.get(column)) : "";
  }

  Object value(int column) {
    return column < cells.size() && !(cells.get(column) instanceof String)
        ? cells.get(column)
        : text(column);
  }

  List<String> texts() {
    return cells.stream().map(Cells::text).toList();
  }

  boolean isEmpty() {
    for (int i = 0; i < cells.size(); i++) {
      if (!text(i).isEmpty()) {
        return false;
      }
    }
    return true;
  }
}

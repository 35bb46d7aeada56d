package org.wql.importer.log;

import java.util.function.Consumer;

/** A log with a row for each event: a CSV file, a sheet, or rows from Cypher. */
interface LogTable {
  Header header();

  /** Visits the rows below the header that are not empty. It can do so more than once. */
  void forEachRow(Consumer<TableRow> action);

  /** Refuses or reports a row whose cells may have slipped into other columns. */
  default void checkShape(TableRow row) {}
}

package org.wql.procedures;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Path;
import org.wql.engine.base.Watchdog;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.procedures.WqlProcedures.StatementRecord;
import org.wql.procedures.graph.CypherPaths;

/** One statement's result as the records of a procedure. */
final class StatementRows implements Iterator<StatementRecord> {
  /**
   * What the caller asked for. What it does not YIELD is not worked out.
   *
   * @param context the CONTEXT at the end of the script
   */
  record Wanted(boolean graph, boolean info, boolean summary, @Nullable String context) {}

  private final Result result;
  private final Wanted wanted;
  private final CypherPaths drawings;
  private final Watchdog watchdog;
  private final Map<String, Object> heading = new LinkedHashMap<>();
  private boolean summarised;

  /** Statements are numbered from 1. */
  StatementRows(Result result, int number, Wanted wanted, CypherPaths drawings, Watchdog watchdog) {
    this.result = result;
    this.wanted = wanted;
    this.drawings = drawings;
    this.watchdog = watchdog;
    summarised = !wanted.summary();
    List<String> columns = new ArrayList<>();
    Map<String, String> units = new LinkedHashMap<>();
    for (Heading column : result.columns()) {
      if (isShown(column)) {
        columns.add(column.name());
        if (column.unit() != Heading.Unit.PLAIN) {
          units.put(column.name(), column.unit().name().toLowerCase(Locale.ROOT));
        }
      }
    }
    heading.put("statement", (long) number);
    heading.put("columns", columns);
    heading.put("units", units);
    heading.compute("context", (key, none) -> wanted.context());
  }

  private static boolean isShown(Heading column) {
    return !column.name().isEmpty();
  }

  @Override
  public boolean hasNext() {
    return result.rows().hasNext() || !summarised;
  }

  @Override
  public StatementRecord next() {
    watchdog.check();
    if (!result.rows().hasNext()) {
      summarised = true;
      return new StatementRecord(null, List.of(), info());
    }
    Row row = result.rows().next();
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (int i = 0; i < result.columns().size(); i++) {
      if (isShown(result.columns().get(i))) {
        values.put(result.columns().get(i).name(), row.values().get(i));
      }
    }
    List<Path> graph = wanted.graph() ? drawings.paths(row.drawing().get()) : List.of();
    return new StatementRecord(values, graph, info());
  }

  /** Looks ahead first, so that the last row's info is final. */
  private Map<String, Object> info() {
    if (!wanted.info()) {
      return Map.of();
    }
    boolean unused = result.rows().hasNext();
    Map<String, Object> info = new LinkedHashMap<>(heading);
    info.putAll(result.info().get());
    return info;
  }
}

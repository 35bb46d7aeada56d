package org.wql.importer.log;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Store;
import org.wql.importer.Import;
import org.wql.importer.ImportReport;

/** Imports one batch of a log's events, which come as maps from Cypher or a driver. */
public final class EventRowsImport {
  /** The config keys that it reads. */
  public static final List<String> OPTIONS =
      Stream.concat(LogOptions.KEYS.stream(), Stream.of("refresh")).toList();

  private static final String FORMAT = "events";

  /** Whole numbers from here on would lose digits as a Double, and are ids. */
  private static final long LARGEST_NUMBER = 1_000_000_000_000_000L;

  private record RowsTable(Header header, List<TableRow> rows) implements LogTable {
    @Override
    public void forEachRow(Consumer<TableRow> action) {
      rows.forEach(action);
    }
  }

  private EventRowsImport() {}

  public static ImportReport run(
      List<? extends @Nullable Object> rows,
      Map<String, Object> config,
      Store store,
      Limits limits,
      Watchdog watchdog) {
    LogOptions options = new LogOptions(config);
    Findings findings = new Findings("The events", "row", options.flag("strict"));
    String workflow = LogImport.workflowName(null, options, findings);
    if (rows.isEmpty() && !options.flag("refresh")) {
      return new ImportReport(null, FORMAT, Map.of(), List.of(Import.NOTHING_STORED));
    }
    LogAttributes attributes = new LogAttributes(TextTyping.KEPT, options, findings, watchdog);
    try (EventLog log = new EventLog(options, attributes, findings, watchdog)) {
      if (!rows.isEmpty()) {
        new TableReader(table(rows, options, findings, watchdog), options, log, findings).read();
      }
      findings.requireMostUsable(log.events());
      Iterator<LoggedCase> cases = log.finish(false);
      return new Filing(store, limits, log, options, true, findings).file(workflow, cases, FORMAT);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static RowsTable table(
      List<? extends @Nullable Object> rows,
      LogOptions options,
      Findings findings,
      Watchdog watchdog) {
    List<Map<?, ?>> maps = new ArrayList<>(rows.size());
    SortedSet<String> keys = new TreeSet<>();
    for (Object row : rows) {
      if (!(row instanceof Map<?, ?> map)) {
        throw findings.error(
            maps.size() + 1L, "This is no map. For a node, give its properties(…).");
      }
      maps.add(map);
      map.keySet().forEach(key -> keys.add(key.toString()));
    }
    watchdog.charge(maps.size() * (64 + 48L * keys.size()));
    List<TableRow> cells = new ArrayList<>(maps.size());
    for (Map<?, ?> map : maps) {
      long line = cells.size() + 1L;
      cells.add(
          new TableRow(
              line, keys.stream().map(key -> cell(map.get(key), key, line, findings)).toList()));
    }
    Header header =
        new Header(
            new TableRow(1, List.copyOf(keys)),
            cells.subList(0, Math.min(cells.size(), HeaderSearch.SAMPLE_ROWS)),
            options);
    header.check(findings);
    return new RowsTable(header, cells);
  }

  private static Object cell(@Nullable Object value, String key, long line, Findings findings) {
    if (value instanceof String || value instanceof Boolean) {
      return value;
    } else if (value instanceof Long whole
        && (whole >= LARGEST_NUMBER || whole <= -LARGEST_NUMBER)) {
      return whole.toString();
    } else if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? (Object) (number.doubleValue() + 0.0) : "";
    } else if (value instanceof ZonedDateTime || value instanceof OffsetDateTime) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format((TemporalAccessor) value);
    } else if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    } else if (value instanceof TemporalAccessor || value instanceof TemporalAmount) {
      return value.toString();
    } else if (value != null) {
      findings.warn(line, Cells.shown(key) + " is no number, text or time, and is left out.");
    }
    return "";
  }
}

package org.wql.procedures.display;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The whole answer to one statement.
 *
 * @param rows each maps a column to a plain Cypher value, which may be null
 */
public record Answer(
    List<String> columns, List<Map<String, Object>> rows, Map<String, Object> info) {

  private static final String SCENARIO = "scenario";

  /** A statement's rows, each passed through {@link #labelled}, with its latest info. */
  public static Answer of(List<Map<String, Object>> rows, Map<String, Object> info) {
    Stream<String> label =
        info.containsKey(SCENARIO) ? Stream.of(labelColumn(info)) : Stream.empty();
    return new Answer(
        Stream.concat(label, CypherValues.texts(info.get("columns")).stream()).toList(),
        rows,
        info);
  }

  /** Under COMPARE without a column for it, a row gets one that names its scenario. */
  public static Map<String, Object> labelled(Map<String, Object> row, @Nullable Object infoOfRow) {
    if (!(infoOfRow instanceof Map<?, ?> info && info.get(SCENARIO) instanceof String scenario)) {
      return row;
    }
    Map<String, Object> labelled = new LinkedHashMap<>(row);
    labelled.put(labelColumn(info), scenario);
    return labelled;
  }

  private static String labelColumn(Map<?, ?> info) {
    return CypherValues.texts(info.get("columns")).contains(SCENARIO) ? "(scenario)" : SCENARIO;
  }

  /** With only the columns that the statement names, as programs expect them. */
  public Answer asAsked() {
    if (!info.containsKey(SCENARIO)) {
      return this;
    }
    Map<String, Object> ofAllRows = new LinkedHashMap<>(info);
    ofAllRows.remove(SCENARIO);
    return of(rows, ofAllRows);
  }

  /** {@code time}, {@code probability}, or empty for a column of plain values. */
  public String unit(String column) {
    return Objects.toString(byColumn("units").get(column), "");
  }

  /** The same for one cell. The value of an input has the unit of that input. */
  public String unit(String column, Map<String, Object> row) {
    if (column.equals("value") && row.get("input") instanceof String input) {
      return Stream.of("time", "probability")
          .filter(unit -> input.startsWith(unit + "("))
          .findFirst()
          .orElse("");
    }
    return unit(column);
  }

  /** A cell for people: with its unit, and with nameless elements described. */
  public String shown(Map<String, Object> row, String column) {
    return row.get(column) instanceof String text
            && info.get("captions") instanceof Map<?, ?> captions
        ? CaptionedText.cell(text, column, captions)
        : Quantities.shown(row.get(column), unit(column, row));
  }

  /** The warnings for people, with nameless elements described. */
  public List<String> shownWarnings() {
    Map<String, Object> captions = byColumn("captions");
    return warnings().stream().map(warning -> CaptionedText.sentence(warning, captions)).toList();
  }

  /** Whether a column holds numbers, as its first value shows. */
  public boolean isNumeric(String column) {
    return rows.stream().map(row -> row.get(column)).filter(Objects::nonNull).findFirst().orElse("")
        instanceof Number;
  }

  public List<String> warnings() {
    return CypherValues.texts(info.get("warnings"));
  }

  /** An entry of the info that maps columns to values, such as {@code bounds}. */
  public Map<String, Object> byColumn(String key) {
    return CypherValues.map(info.get(key));
  }

  public List<@Nullable Object> values(Map<String, Object> row) {
    return columns.stream().<@Nullable Object>map(row::get).toList();
  }
}

package org.wql.importer.log;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Trace;

/** Writes a row for each step, under XES's keys, which the process mining tools know. */
final class LogCsvWriter implements LogExport.CaseFormat {
  /** The start of a text that a spreadsheet would take as a formula. */
  static final Pattern FORMULA = Pattern.compile("(?:[\\t\\r\\n]|\\s*[=+\\-@＝＋－＠])");

  private final CsvWriter csv;
  private final SortedSet<String> variables = new TreeSet<>();
  private final SortedSet<String> keys = new TreeSet<>();

  LogCsvWriter(List<CaseRecord> records, Writer out) {
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    for (CaseRecord record : records) {
      variables.addAll(record.variables().keySet());
      for (Trace.Step step : record.trace().steps()) {
        keys.addAll(step.attributes().keySet());
        step.costs().keySet().forEach(cost -> keys.add(CostKeys.keyOf(cost)));
      }
    }
    List<String> roles = Arrays.stream(Role.values()).map(Role::xesKey).toList();
    csv.writeRecord(
        Stream.concat(
                roles.stream(),
                Stream.concat(keys.stream(), variables.stream().map(name -> "case:" + name))
                    .map(key -> roles.contains(key) ? "original " + key : field(key)))
            .toList());
  }

  @Override
  public void write(CaseRecord record) {
    Map<String, Object> ofCase = record.variables();
    for (ExportedEvent event : ExportedEvent.of(record.trace(), true)) {
      List<String> row = new ArrayList<>();
      for (Role role : Role.values()) {
        row.add(
            switch (role) {
              case CASE -> field(record.name());
              case ACTIVITY -> field(event.activity());
              case START -> ExportedEvent.timestamp(event.start(), record.trace());
              case END -> ExportedEvent.timestamp(event.end(), record.trace());
              case LIFECYCLE -> event.lifecycle();
              case INSTANCE -> event.instance();
            });
      }
      keys.forEach(key -> row.add(field(event.values().get(key))));
      variables.forEach(name -> row.add(field(ofCase.get(name))));
      csv.writeRecord(row);
    }
  }

  private static String field(@Nullable Object value) {
    if (value instanceof String text) {
      return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }
    return value == null ? "" : Cells.text(value);
  }

  @Override
  public void finish() throws IOException {
    csv.close();
  }
}

package org.wql.importer.log;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamException;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.CaseRecord;
import org.wql.importer.ExportedFile;

/** Writes records as an event log that imports to the same steps, variables and costs. */
public final class LogExport {

  /** A character as it is written, in the buffer that grows, in the text, and on its way out. */
  private static final long BYTES_PER_CHARACTER = 8;

  /** Writes the cases of a log one by one. */
  interface CaseFormat {
    void write(CaseRecord record) throws IOException, XMLStreamException;

    void finish() throws IOException, XMLStreamException;
  }

  private interface Opener {
    CaseFormat open(Writer out) throws IOException, XMLStreamException;
  }

  private LogExport() {}

  public static ExportedFile xes(String name, List<CaseRecord> records, Watchdog watchdog) {
    return write(name, records, out -> new LogXesWriter(name, out), losses(records), watchdog);
  }

  public static ExportedFile csv(String name, List<CaseRecord> records, Watchdog watchdog) {
    List<String> warnings = losses(records);
    count(
        records,
        record -> record.trace().steps().isEmpty(),
        warnings,
        "%d records have no steps, and so no rows.");
    return write(name, records, out -> new LogCsvWriter(records, out), warnings, watchdog);
  }

  private static ExportedFile write(
      String name,
      List<CaseRecord> records,
      Opener opener,
      List<String> warnings,
      Watchdog watchdog) {
    if (records.stream().allMatch(record -> record.trace().steps().isEmpty())) {
      throw new WqlException(
          ErrorCode.VALUE,
          "Workflow \"%s\" has no record with steps, so there is no log to write.".formatted(name));
    }
    StringWriter out = new StringWriter();
    try {
      CaseFormat format = opener.open(out);
      long charged = 0;
      for (CaseRecord record : records) {
        format.write(record);
        watchdog.check();
        watchdog.charge(BYTES_PER_CHARACTER * (out.getBuffer().length() - charged));
        charged = out.getBuffer().length();
      }
      format.finish();
    } catch (IOException | XMLStreamException e) {
      throw new IllegalStateException("Writing to memory failed", e);
    }
    return new ExportedFile(out.toString(), null, warnings);
  }

  private static List<String> losses(List<CaseRecord> records) {
    List<String> warnings = new ArrayList<>();
    count(
        records,
        record -> record.trace().open(),
        warnings,
        "%d cases are open, which a log cannot say. Import it with the option endsWith.");
    count(
        records,
        record -> record.settings().size() > record.variables().size(),
        warnings,
        "%d records state times, costs or probabilities, which a log cannot hold. Turtle keeps them.");
    count(
        records,
        record -> record.trace().steps().stream().anyMatch(step -> step.suspended() > 0),
        warnings,
        "%d cases have suspended steps. A record keeps how long, not when, so each pause is written"
            + " in the middle of its step.");
    count(
        records,
        record -> record.trace().start() == 0 && !record.trace().steps().isEmpty(),
        warnings,
        "%d records have no dates, so they start on 1 January 1970.");
    records.stream()
        .map(record -> record.trace().calendarZone())
        .filter(zone -> !zone.normalized().equals(ZoneOffset.UTC))
        .findFirst()
        .ifPresent(
            zone ->
                warnings.add(
                    "A log has offsets, not zones. Import it with timezone=%s for the same days and hours."
                        .formatted(zone)));
    return warnings;
  }

  private static void count(
      List<CaseRecord> records,
      Predicate<CaseRecord> test,
      List<String> warnings,
      String sentence) {
    long count = records.stream().filter(test).count();
    if (count > 0) {
      warnings.add(sentence.replace("%d", Long.toString(count)));
    }
  }
}

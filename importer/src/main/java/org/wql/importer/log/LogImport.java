package org.wql.importer.log;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.CaseRecord;
import org.wql.importer.Document;
import org.wql.importer.ImportReport;
import org.wql.importer.ImportRequest;

/** Imports an event log. The whole file is read and checked before anything is stored. */
public final class LogImport {
  /** The config keys that a log import reads. */
  public static final List<String> OPTIONS = LogOptions.KEYS;

  private static final int HEAD_BYTES = 1 << 16;
  private static final Pattern XML_PROLOG =
      Pattern.compile("(?s)\\G\\s*+(?:<\\?.*?\\?>|<!--.*?-->|<!DOCTYPE[^\\[>]*+(?:\\[.*?]\\s*)?>)");
  private static final Pattern XES_ROOT = Pattern.compile("\\s*+<(?:[\\w.-]++:)?log[\\s>/]");
  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(?<=.)(\\.xes|\\.csv)?(\\.(?!gz$)[a-z]{2,4})?(\\.gz)?$");

  private LogImport() {}

  /** Whether the content is XES, or text whose lines have three or more columns. */
  public static boolean recognises(Document document) throws IOException {
    String head = head(document);
    if (isXes(head)) {
      return true;
    }
    return !head.stripLeading().startsWith("<")
        && CsvTable.SEPARATORS
            .chars()
            .anyMatch(
                separator ->
                    head.lines()
                            .filter(line -> line.chars().filter(c -> c == separator).count() > 1)
                            .count()
                        > 1);
  }

  public static List<ImportReport> run(ImportRequest request) throws IOException {
    Document document = request.document();
    LogOptions options = new LogOptions(request.config());
    Findings findings = new Findings(document.fileName());
    String workflow = workflowName(document.fileName(), options, findings);
    EventLog log = new EventLog(options, findings, request.watchdog());
    boolean xes = isXes(head(document));
    LogAttributes attributes;
    try {
      attributes =
          xes
              ? readXes(document, options, log, findings)
              : readCsv(document, options, log, findings);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
    if (log.events() == 0) {
      throw findings.error(xes ? "There are no events." : "There are no rows below the header.");
    }
    RecordMaker maker = new RecordMaker(log, attributes, options, findings);
    List<CaseRecord> records = maker.records(request.watchdog());
    Filing filing = new Filing(request, maker.endsWith(), findings);
    Map<String, Long> counts = new LinkedHashMap<>(Map.of("events", log.events()));
    String stored = filing.file(workflow, records, counts);
    return List.of(new ImportReport(stored, xes ? "xes" : "csv", counts, findings.warnings()));
  }

  private static LogAttributes readXes(
      Document document, LogOptions options, EventLog log, Findings findings) throws IOException {
    new XesReader(document, options, log, findings).read();
    return new LogAttributes(log, options.decimal(), false, findings);
  }

  private static LogAttributes readCsv(
      Document document, LogOptions options, EventLog log, Findings findings) throws IOException {
    CsvTable table = new CsvTable(document, options, findings);
    new CsvReading(table, options, log, findings).read();
    return new LogAttributes(log, options.decimal(), table.separator() == ';', findings);
  }

  private static String workflowName(@Nullable String file, LogOptions options, Findings findings) {
    String stated = options.text("workflow");
    if (stated != null) {
      return stated;
    } else if (file == null || file.isBlank()) {
      findings.warn(
          "The log has no file name, so its workflow is called \"log\" (option workflow).");
      return "log";
    }
    return EXTENSIONS.matcher(file).replaceFirst("");
  }

  private static String head(Document document) throws IOException {
    try (InputStream in = document.open()) {
      byte[] head = in.readNBytes(HEAD_BYTES);
      Charset wide = CsvEncodings.wide(head);
      return new String(head, wide != null ? wide : StandardCharsets.UTF_8).replace("\uFEFF", "");
    }
  }

  private static boolean isXes(String head) {
    int root = 0;
    for (Matcher prolog = XML_PROLOG.matcher(head); prolog.find(); ) {
      root = prolog.end();
    }
    return XES_ROOT.matcher(head).region(root, head.length()).lookingAt();
  }
}

package org.wql.importer.log;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.importer.Document;
import org.wql.importer.ImportReport;
import org.wql.importer.ImportRequest;

/** Imports an event log from XES, CSV or an Excel workbook. */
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
    Watchdog watchdog = request.watchdog();
    LogOptions options = new LogOptions(request.config());
    String head = head(document);
    String format = head.startsWith("PK\3\4") ? "xlsx" : isXes(head) ? "xes" : "csv";
    Findings findings =
        new Findings(
            document.fileName(), format.equals("xlsx") ? "row" : "line", options.flag("strict"));
    String workflow = workflowName(document.fileName(), options, findings);
    TextTyping typing = format.equals("csv") ? TextTyping.GUESSED : TextTyping.LOSSLESS;
    LogAttributes attributes = new LogAttributes(typing, options, findings, watchdog);
    try (EventLog log = new EventLog(options, attributes, findings, watchdog)) {
      boolean commaLikely = false;
      if (format.equals("xes")) {
        new XesReader(document, options, log, findings).read();
      } else if (format.equals("csv")) {
        CsvTable table = new CsvTable(document, options, findings);
        new TableReader(table, options, log, findings).read();
        commaLikely = table.separator() == ';';
      } else {
        try (Workbook workbook = Workbook.open(document, request.limits(), findings, watchdog)) {
          new TableReader(new SheetTable(workbook, options, findings), options, log, findings)
              .read();
        }
      }
      findings.requireMostUsable(log.events());
      if (log.events() == 0) {
        throw findings.error(
            format.equals("xes") ? "There are no events." : "There are no rows below the header.");
      }
      Iterator<LoggedCase> cases = log.finish(commaLikely);
      return List.of(
          new Filing(request.store(), request.limits(), log, options, false, findings)
              .file(workflow, cases, format));
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  static String workflowName(@Nullable String file, LogOptions options, Findings findings) {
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

package org.wql.importer.rdf;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Store;
import org.wql.importer.Document;
import org.wql.importer.Format;
import org.wql.importer.Import;
import org.wql.importer.ImportReport;

/** Stores the workflows, records and foreign triples of an RDF file. */
public final class RdfImport {
  /** The bytes, the characters that they decode to, and the text made of those. */
  private static final int MEMORY_PER_BYTE = 6;

  private static final Pattern LINE = Pattern.compile("\\s*\\[line (\\d+)(, column -?\\d+)?]");

  private final TripleParser parser;
  private final Store store;
  private final ForeignTriples foreign;
  private final Limits limits;
  private final Watchdog watchdog;

  public RdfImport(
      TripleParser parser, Store store, ForeignTriples foreign, Limits limits, Watchdog watchdog) {
    this.parser = parser;
    this.store = store;
    this.foreign = foreign;
    this.limits = limits;
    this.watchdog = watchdog;
  }

  public List<ImportReport> read(Document document, Format format) throws IOException {
    byte[] content = document.readAll(watchdog, MEMORY_PER_BYTE);
    String file = Import.shown(document.fileName());
    RdfText text = null;
    try {
      text = RdfText.of(content, format, limits.documentSize());
      watchdog.charge(text.extent().bytes());
      // The parser of N-Triples refuses relative URIs, which that of its superset accepts.
      String syntax = text.syntax().equals("N-Triples") ? "Turtle" : text.syntax();
      List<Triple> triples = StableNames.of(parser.parse(text.text(), syntax), document.fileName());
      return new RdfContent(triples, store, foreign, watchdog)
          .store(text.syntax().toLowerCase(Locale.ROOT), text.warnings(), true);
    } catch (TripleParser.Malformed e) {
      throw malformed(file, String.valueOf(e.getMessage()), text);
    } catch (WqlException e) {
      throw e.code() == ErrorCode.SETUP ? e : new WqlException(e.code(), file + ": " + e.detail());
    }
  }

  /** Stores the workflows among triples that Neosemantics loaded, with what they refer to. */
  public List<ImportReport> adopt(List<Triple> triples, List<String> warnings) {
    return new RdfContent(triples, store, foreign, watchdog).store("n10s", warnings, false);
  }

  private static WqlException malformed(String file, String message, @Nullable RdfText text) {
    Matcher line = LINE.matcher(message);
    String place = "";
    if (line.find()) {
      place = ", line " + line.group(1);
    } else if (text != null && message.contains("end of file")) {
      place = ", line " + text.text().stripTrailing().lines().count();
    }
    String cause = line.replaceAll("").strip();
    return new WqlException(
        ErrorCode.IMPORT, file + place + ": " + cause + (cause.endsWith(".") ? "" : "."));
  }
}

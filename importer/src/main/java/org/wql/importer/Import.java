package org.wql.importer;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Store;
import org.wql.importer.bpmn.BpmnImport;
import org.wql.importer.log.LogImport;
import org.wql.importer.rdf.RdfImport;

/** Imports a file of any format, by handing it to the reader of that format. */
public final class Import {
  /** What an import says that leaves no trace in any workflow. */
  public static final String NOTHING_STORED = "This import stored no workflow and no record.";

  /** Ends a sentence about a log in the format OCEL. */
  public static final String OBJECT_CENTRIC =
      "is an object-centric log (OCEL), which has no cases. Flatten it by one object type, and"
          + " import that as XES or CSV.";

  private final Store store;
  private final RdfImport rdf;
  private final Limits limits;
  private final Watchdog watchdog;

  public Import(Store store, RdfImport rdf, Limits limits, Watchdog watchdog) {
    this.store = store;
    this.rdf = rdf;
    this.limits = limits;
    this.watchdog = watchdog;
  }

  /** The options of all formats. A reader ignores those of the others. */
  public static List<String> optionKeys() {
    return Stream.of(List.of("fileName"), BpmnImport.OPTIONS, LogImport.OPTIONS)
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** How a message starts that is about this file. */
  public static String shown(@Nullable String fileName) {
    return fileName == null ? "The content" : fileName;
  }

  public List<ImportReport> run(Source source, Map<String, Object> options) {
    try {
      Document streamed = UnpackedDocument.streamed(source, limits, watchdog);
      Format format = formatOf(streamed);
      Document document =
          format == Format.LOG ? streamed : UnpackedDocument.inMemory(source, limits, watchdog);
      options
          .values()
          .forEach(value -> watchdog.charge(length(value) * UnpackedDocument.MEMORY_PER_JSON_BYTE));
      ImportRequest request = new ImportRequest(document, options, store, limits, watchdog);
      return switch (format) {
        case BPMN -> BpmnImport.run(request);
        case LOG -> LogImport.run(request);
        case TURTLE, RDF_XML, JSON_LD -> rdf.read(document, format);
      };
    } catch (IOException e) {
      throw unreadable(source, e);
    } catch (UncheckedIOException e) {
      throw unreadable(source, requireNonNull(e.getCause()));
    }
  }

  /** An option may hold a whole file, as that for Prosimos's parameters does. */
  private static long length(Object option) {
    return option instanceof byte[] bytes ? bytes.length : option.toString().length();
  }

  private static Format formatOf(Document document) throws IOException {
    Optional<Format> byContent = FormatDetection.byContent(document);
    if (byContent.isPresent()) {
      return byContent.get();
    }
    Optional<Format> table =
        LogImport.recognises(document) ? Optional.of(Format.LOG) : Optional.empty();
    return Format.byExtension(document.fileName())
        .or(() -> table)
        .orElseThrow(
            () ->
                new WqlException(
                    ErrorCode.IMPORT,
                    shown(document.fileName())
                        + " is in no format that can be imported: Turtle, RDF/XML, N-Triples,"
                        + " JSON-LD, TriG, BPMN 2.0, XES, CSV or Excel."));
  }

  private static WqlException unreadable(Source source, IOException cause) {
    String reason = cause instanceof EOFException ? "it is cut off" : cause.getMessage();
    return new WqlException(
        ErrorCode.IMPORT, "%s cannot be read: %s.".formatted(shown(source.fileName()), reason));
  }
}

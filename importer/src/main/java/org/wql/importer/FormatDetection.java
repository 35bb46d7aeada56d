package org.wql.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** Tells a file's format from its first bytes, and names what cannot be imported. */
final class FormatDetection {
  private static final int HEAD = 1 << 18;
  private static final Pattern XML =
      Pattern.compile("<[?!]|<[\\w.:-]+\\s|<[\\w.-]+/?>(?!\\s*(<\\w+:[^\\s>]*>|a\\s))");
  private static final Pattern ELEMENT = Pattern.compile("<(?:[\\w.-]+:)?([A-Za-z_][\\w.-]*)");
  private static final Pattern JSON = Pattern.compile("(\\[\\s*)?\\{\\s*[\"}]|\\[\\s*]\\s*$");
  private static final Pattern TURTLE =
      Pattern.compile(
          "(?i)@prefix|@base|prefix\\s+[\\w.-]*:|(base|graph)\\s*<|(<[^\\s>]*>|_:\\S+)\\s*(<|a\\s|\\{)");
  private static final Pattern LEADING_COMMENTS = Pattern.compile("(?:\\s++|#[^\\r\\n]*+)*+");

  private static final Pattern WORKBOOK_PART =
      Pattern.compile("xl/(workbook|worksheets/|_rels/|sharedStrings|styles|theme/)");
  private static final Pattern OCEL_KEY =
      Pattern.compile("\"(ocel:(global-\\w+|events|objects)|objectTypes|eventTypes)\"\\s*:");

  private FormatDetection() {}

  /** Empty if the content does not tell: a table has no signature. */
  static Optional<Format> byContent(Document document) throws IOException {
    byte[] head;
    try (InputStream content = document.open()) {
      head = content.readNBytes(HEAD);
    }
    String file = Import.shown(document.fileName());
    String bytes = new String(head, ISO_8859_1);
    if (bytes.startsWith("PK\3\4") && WORKBOOK_PART.matcher(bytes).find()) {
      return Optional.of(Format.LOG);
    }
    refuseBinary(bytes, file);
    String text = new String(head, Encodings.byMark(head).orElse(StandardCharsets.UTF_8));
    text = text.replace("\uFEFF", "").replace('\u00A0', ' ').stripLeading();
    if (text.isEmpty() && head.length < HEAD) {
      throw refused(file + " is empty.");
    } else if (XML.matcher(text).lookingAt()) {
      return Optional.of(ofXml(text, file));
    } else if (JSON.matcher(text).lookingAt()) {
      if (OCEL_KEY.matcher(text).find() && !text.contains("\"@context\"")) {
        throw refused(file + " " + Import.OBJECT_CENTRIC);
      }
      return Optional.of(Format.JSON_LD);
    }
    String statements = LEADING_COMMENTS.matcher(text).replaceFirst("");
    return TURTLE.matcher(statements).lookingAt() ? Optional.of(Format.TURTLE) : Optional.empty();
  }

  private static void refuseBinary(String bytes, String file) {
    boolean zip = bytes.startsWith("PK\3\4");
    if (bytes.startsWith("\320\317\021\340")
        || (zip && (bytes.contains("xl/") || bytes.contains("opendocument.spreadsheet")))) {
      throw spreadsheet(file);
    } else if (zip) {
      throw refused(file + " is a ZIP archive. Unpack it, and import the files inside.");
    } else if (bytes.startsWith("SQLite format 3\0")) {
      throw refused(
          file
              + " is an SQLite database, as OCEL logs can be. Export its events as CSV, with one"
              + " object type as the case.");
    } else if (bytes.startsWith("PAR1\025")) {
      throw refused(file + " is a Parquet file. Send its rows to wql.import.events.");
    } else if (bytes.startsWith("%PDF-")) {
      throw refused(file + " is a PDF document, which holds no data that can be imported.");
    }
  }

  private static Format ofXml(String text, String file) {
    Matcher element = ELEMENT.matcher(text.replaceAll("(?s)<!--.*?(-->|$)", ""));
    String root = element.find() ? element.group(1) : "";
    if (root.matches("(?i)html|head|body")
        || text.regionMatches(true, 0, "<!doctype html", 0, 14)) {
      throw refused(
          file + " is an HTML page. If it was downloaded, look for the link to the raw file.");
    } else if (root.equals("Workbook") || text.contains("opendocument.spreadsheet\"")) {
      throw spreadsheet(file);
    } else if (root.equals("definitions")) {
      return Format.BPMN;
    } else if (root.equals("log")) {
      return Format.LOG;
    } else if (root.equals("RDF") || text.contains("22-rdf-syntax-ns#")) {
      return Format.RDF_XML;
    }
    throw refused(
        "%s is XML with the root element <%s>, which is neither RDF/XML, BPMN 2.0 nor XES."
            .formatted(file, root));
  }

  private static WqlException spreadsheet(String file) {
    return refused(
        file
            + " is a spreadsheet, but no plain .xlsx. Save it as that with no password, or as CSV.");
  }

  private static WqlException refused(String message) {
    return new WqlException(ErrorCode.IMPORT, message);
  }
}

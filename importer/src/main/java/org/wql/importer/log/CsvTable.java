package org.wql.importer.log;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.wql.engine.base.WqlException;
import org.wql.importer.Document;

/** The table in a CSV file: its encoding, its separator, its header, and the rows below that. */
final class CsvTable {
  static final String SEPARATORS = ",;\t|";
  private static final int HEAD_LENGTH = 1 << 18;
  private static final int MOST_TITLE_ROWS = 50;
  private static final int SAMPLE_ROWS = 200;

  private record Layout(char separator, Header header, int rowsAbove, int width) {}

  private final Document document;
  private final Findings findings;
  private final Charset encoding;
  private final Layout layout;

  CsvTable(Document document, LogOptions options, Findings findings) throws IOException {
    this.document = document;
    this.findings = findings;
    Charset stated = options.encoding();
    encoding = stated != null ? stated : CsvEncodings.detect(document, findings);
    layout = layout(head(), options);
    layout.header().check(findings);
    if (layout.rowsAbove() > 0) {
      findings.warn("What stands above the header in line " + header().line() + " is left out.");
    }
  }

  Header header() {
    return layout.header();
  }

  char separator() {
    return layout.separator();
  }

  private Reader open() throws IOException {
    Reader text = new BufferedReader(new InputStreamReader(document.open(), encoding.newDecoder()));
    text.mark(1);
    if (text.read() != '\uFEFF') {
      text.reset();
    }
    return text;
  }

  private String head() throws IOException {
    try (Reader text = open()) {
      StringBuilder head = new StringBuilder();
      char[] chunk = new char[8192];
      for (int count; head.length() < HEAD_LENGTH && (count = text.read(chunk)) >= 0; ) {
        head.append(chunk, 0, count);
      }
      return head.toString();
    } catch (CharacterCodingException e) {
      throw findings.error(wrongEncoding());
    }
  }

  private String wrongEncoding() {
    return "The text is not in the encoding " + encoding + ". Set the option encoding.";
  }

  /** The header is the row that names most of what a log needs; among equals, the widest. */
  private Layout layout(String head, LogOptions options) {
    Character stated = options.separator();
    List<Layout> layouts = new ArrayList<>();
    for (char separator : (stated != null ? stated.toString() : SEPARATORS).toCharArray()) {
      List<CsvRecord> rows = sample(head, separator);
      for (int i = 0; i < Math.min(rows.size(), MOST_TITLE_ROWS); i++) {
        Header header = new Header(rows.get(i), rows.subList(i + 1, rows.size()), options);
        int width = (int) header.names().stream().filter(name -> !name.isEmpty()).count();
        if (header.missing().isEmpty() && width > 2) {
          return new Layout(separator, header, i, width);
        }
        layouts.add(new Layout(separator, header, i, width));
      }
    }
    return layouts.stream()
        .filter(candidate -> candidate.width() > 1)
        .min(
            Comparator.comparingInt((Layout candidate) -> -Math.min(candidate.width(), 3))
                .thenComparingInt(candidate -> candidate.header().missing().size())
                .thenComparingInt(Layout::rowsAbove)
                .thenComparingInt(candidate -> -candidate.width()))
        .orElseThrow(
            () ->
                findings.error(
                    "No line has columns. If they are separated by something other than commas,"
                        + " semicolons, tabs or bars, set the option separator."));
  }

  private static List<CsvRecord> sample(String head, char separator) {
    List<CsvRecord> rows = new ArrayList<>();
    try {
      parse(new StringReader(head), separator).stream()
          .filter(row -> !isEmpty(row))
          .limit(SAMPLE_ROWS)
          .forEach(rows::add);
      return rows;
    } catch (CsvParseException e) {
      return rows; // With the right separator, reading the rows names the line.
    }
  }

  private static CsvReader<CsvRecord> parse(Reader text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(separator != '\t' && separator != ' ')
        .ofCsvRecord(text);
  }

  private static boolean isEmpty(CsvRecord row) {
    for (int i = 0; i < row.getFieldCount(); i++) {
      if (!Cells.name(row.getField(i)).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** Visits the rows below the header that are not empty. */
  void forEachRow(Consumer<CsvRecord> action) {
    long line = 0;
    try (CsvReader<CsvRecord> rows = parse(open(), separator())) {
      for (CsvRecord row : rows) {
        line = row.getStartingLineNumber();
        if (line > header().line() && !isEmpty(row)) {
          action.accept(row);
        }
      }
    } catch (CsvParseException e) {
      if (e.getCause() instanceof WqlException limit) {
        throw limit;
      }
      throw findings.error(
          line + 1, "The quotes do not match. Within quotes, write a quote twice.");
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CharacterCodingException) {
        throw findings.error(line + 1, wrongEncoding());
      }
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

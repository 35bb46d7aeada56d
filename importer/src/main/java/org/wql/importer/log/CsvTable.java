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
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.wql.engine.base.WqlException;
import org.wql.importer.Document;

/** The table in a CSV file: its encoding, its separator, its header, and the rows below that. */
final class CsvTable implements LogTable {
  static final String SEPARATORS = ",;\t|";
  private static final int HEAD_LENGTH = 1 << 18;

  /** The apostrophe with which an export keeps a spreadsheet from taking text as a formula. */
  private static final Pattern INERT = Pattern.compile("'" + LogCsvWriter.FORMULA.pattern());

  private final Document document;
  private final Findings findings;
  private final Charset encoding;
  private final HeaderSearch.Candidate<Character> layout;

  CsvTable(Document document, LogOptions options, Findings findings) throws IOException {
    this.document = document;
    this.findings = findings;
    Charset stated = options.encoding();
    encoding = stated != null ? stated : CsvEncodings.detect(document, findings);
    layout = layout(head(), options);
    layout.accept(findings);
  }

  @Override
  public Header header() {
    return layout.header();
  }

  char separator() {
    return layout.reading();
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
      throw wrongEncoding(1);
    }
  }

  private WqlException wrongEncoding(long line) {
    return findings.question(
        line,
        "From about here the text is not in the encoding "
            + encoding
            + ". Set the option encoding.",
        "encoding",
        CsvEncodings.USUAL);
  }

  private HeaderSearch.Candidate<Character> layout(String head, LogOptions options) {
    Character stated = options.separator();
    List<Character> separators =
        stated != null ? List.of(stated) : SEPARATORS.chars().mapToObj(c -> (char) c).toList();
    return HeaderSearch.find(separators, separator -> sample(head, separator), options)
        .orElseThrow(
            () ->
                findings.question(
                    1,
                    "No line has columns. If they are separated by something other than commas,"
                        + " semicolons, tabs or bars, set the option separator.",
                    "separator",
                    List.of("space", ":", "~", "^")));
  }

  private static List<TableRow> sample(String head, char separator) {
    List<TableRow> rows = new ArrayList<>();
    try {
      parse(new StringReader(head), separator).stream()
          .map(CsvTable::row)
          .filter(row -> !row.isEmpty())
          .limit(HeaderSearch.SAMPLE_ROWS)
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

  private static TableRow row(CsvRecord record) {
    List<String> cells = new ArrayList<>(record.getFieldCount());
    for (int i = 0; i < record.getFieldCount(); i++) {
      String cell = record.getField(i);
      cells.add(cell.startsWith("'") && INERT.matcher(cell).lookingAt() ? cell.substring(1) : cell);
    }
    return new TableRow(record.getStartingLineNumber(), cells);
  }

  @Override
  public void checkShape(TableRow row) {
    int width = header().width();
    for (int i = 0; i < row.cells().size(); i++) {
      String cell = (String) row.cells().get(i);
      if (i >= width && !cell.isBlank()) {
        throw findings.error(
            row.line(),
            "The row has %d cells, but the header names %d. Put a cell that holds %s in quotes."
                .formatted(
                    row.cells().size(),
                    width,
                    separator() == '\t' ? "a tab" : "\"" + separator() + '"'));
      } else if (swallowsRows(cell, width)) {
        throw findings.error(
            row.line(), "A quote opens here and is not closed before the next rows.");
      }
    }
    if (row.cells().size() < width) {
      findings.warn(
          row.line(), "the row has fewer cells than the header. The rest count as empty.");
    }
  }

  private boolean swallowsRows(String cell, int width) {
    return (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
        && cell.lines()
            .skip(1)
            .anyMatch(
                text ->
                    text.chars().filter(c -> c == separator()).count() >= width - 1
                        && Cells.hasDigit(text));
  }

  @Override
  public void forEachRow(Consumer<TableRow> action) {
    long line = 0;
    try (CsvReader<CsvRecord> records = parse(open(), separator())) {
      for (CsvRecord record : records) {
        TableRow row = row(record);
        line = row.line();
        if (line > header().line() && !row.isEmpty()) {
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
        throw wrongEncoding(line + 1);
      }
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

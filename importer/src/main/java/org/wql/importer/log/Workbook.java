package org.wql.importer.log;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.importer.Document;

/**
 * The parts of an Excel workbook (ECMA-376) that its sheets refer to. It is read here, and not by a
 * library, so that every part counts toward the size limit and all that is held is charged.
 */
final class Workbook implements Closeable {
  private static final int TEXT_BYTES = 64;
  private static final int SHEET_BYTES = 400;
  private static final int MOST_PARTS = 20_000;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]");

  /** A sheet, and the part that holds its cells. */
  record Sheet(String name, String part, boolean hidden) {}

  /** Reads one part. */
  interface PartReader {
    void read(XmlCursor xml) throws XMLStreamException;
  }

  private final ZipFile zip;
  private final Findings findings;
  private final Watchdog watchdog;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();
  private boolean countsFrom1904;

  private Workbook(ZipFile zip, Findings findings, Watchdog watchdog) {
    this.zip = zip;
    this.findings = findings;
    this.watchdog = watchdog;
  }

  /** A ZIP archive lists its parts at its end, so the document is copied to a temporary file. */
  static Workbook open(Document document, Limits limits, Findings findings, Watchdog watchdog)
      throws IOException {
    Path copy = Files.createTempFile("wql-workbook", null);
    Workbook workbook;
    try (InputStream in = document.open();
        OutputStream out = Files.newOutputStream(copy)) {
      long size = in.transferTo(out);
      // Opening it holds its list of parts, which may be most of the file.
      watchdog.charge(size);
      workbook =
          new Workbook(
              new ZipFile(copy.toFile(), ZipFile.OPEN_READ | ZipFile.OPEN_DELETE),
              findings,
              watchdog);
      watchdog.charge(workbook.zip.size() < MOST_PARTS ? -size : 0);
    } catch (ZipException e) {
      throw findings.error("The workbook is damaged or cut off.");
    } finally {
      Files.deleteIfExists(copy);
    }
    try {
      workbook.checkSize(limits);
      workbook.readParts();
      return workbook;
    } catch (RuntimeException e) {
      workbook.close();
      throw e;
    }
  }

  private void checkSize(Limits limits) {
    if (zip.stream().mapToDouble(ZipEntry::getSize).sum() > limits.logSize()) {
      throw new WqlException(
          ErrorCode.LIMIT,
          findings
              .error(
                  "The workbook unpacks to more than %d bytes, which is the limit dbms.wql.limits.log_size."
                      .formatted(limits.logSize()))
              .detail());
    } else if (zip.getEntry("xl/workbook.xml") == null) {
      throw findings.error("This is no .xlsx workbook. Save it as one, or as CSV.");
    }
  }

  private void readParts() {
    Map<String, String> parts = new HashMap<>();
    forEachElement(
        "xl/_rels/workbook.xml.rels",
        xml -> {
          String target = Objects.toString(xml.attribute("Target"), "");
          String type = Objects.toString(xml.attribute("Type"), "");
          String part = target.startsWith("/") ? target.substring(1) : "xl/" + target;
          hold(SHEET_BYTES, part + type + xml.attribute("Id"));
          parts.put(xml.attribute("Id"), part);
          parts.put(type.substring(type.lastIndexOf('/') + 1), part);
        });
    forEachElement("xl/workbook.xml", xml -> readWorkbookElement(xml, parts));
    forEachElement(
        parts.getOrDefault("sharedStrings", "xl/sharedStrings.xml"),
        xml -> {
          if (xml.name().equals("si")) {
            texts.add(hold(TEXT_BYTES, richText(xml)));
          }
        });
    Map<String, Boolean> formats = new HashMap<>();
    forEachElement(parts.getOrDefault("styles", "xl/styles.xml"), xml -> readStyle(xml, formats));
  }

  private String hold(int bytes, String text) {
    watchdog.charge(bytes + 2L * text.length());
    return text;
  }

  private void readWorkbookElement(XmlCursor xml, Map<String, String> parts) {
    if (xml.name().equals("workbookPr")) {
      countsFrom1904 |= Objects.toString(xml.attribute("date1904")).matches("1|true");
    } else if (xml.name().equals("sheet")) {
      sheets.add(
          new Sheet(
              hold(SHEET_BYTES, Objects.toString(xml.attribute("name"), "")),
              parts.getOrDefault(xml.prefixedAttribute("id"), ""),
              !Objects.toString(xml.attribute("state"), "visible").equals("visible")));
    }
  }

  private void readStyle(XmlCursor xml, Map<String, Boolean> formats) throws XMLStreamException {
    if (xml.name().equals("numFmt")) {
      formats.putIfAbsent(
          hold(TEXT_BYTES, Objects.toString(xml.attribute("numFmtId"))),
          showsDate(Objects.toString(xml.attribute("formatCode"), "")));
    } else if (xml.name().equals("cellXfs")) {
      for (int style = 0; xml.nextChild(); style++) {
        hold(1, "");
        String id = Objects.toString(xml.attribute("numFmtId"), "0");
        // The built-in formats of dates and times, the East Asian ones among them.
        dateStyles.set(
            style, formats.getOrDefault(id, id.matches("1[4-9]|2[0-27-9]|3[0-6]|4[57]|5[0-8]")));
        xml.skip();
      }
    }
  }

  /** A format with {@code [h]} shows a length of time, which stays a number of days. */
  private static boolean showsDate(String format) {
    String code = LITERALS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    return !code.contains("[") && code.chars().anyMatch(letter -> "dmyhs".indexOf(letter) >= 0);
  }

  /** The text of the current element, joined from its runs and without their phonetic guides. */
  static String richText(XmlCursor xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      if (!xml.nextChild()) {
        depth--;
      } else if (xml.name().equals("t")) {
        text.append(xml.text());
      } else if (xml.name().equals("r")) {
        depth++;
      } else {
        xml.skip();
      }
      if (text.length() > 4 * Short.MAX_VALUE) {
        throw new XMLStreamException("A text is longer than any cell can hold.");
      }
    }
    return text.indexOf("_x") < 0
        ? text.toString()
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  private void forEachElement(String part, PartReader action) {
    read(
        part,
        xml -> {
          while (xml.nextElement()) {
            action.read(xml);
          }
        });
  }

  /** Reads a part if there is one. It may not unpack to more than the archive says. */
  void read(String part, PartReader reader) {
    ZipEntry entry = zip.getEntry(part);
    if (entry == null) {
      return;
    }
    try (InputStream in = new Bounded(zip.getInputStream(entry), entry.getSize())) {
      reader.read(XmlCursor.withTexts(in));
    } catch (IOException | XMLStreamException e) {
      throw findings.error(
          "The workbook is damaged at %s: %s"
              .formatted(part, String.valueOf(e.getMessage()).lines().findFirst().orElse("")));
    }
  }

  private final class Bounded extends FilterInputStream {
    private long remaining;

    Bounded(InputStream part, long size) {
      super(part);
      remaining = size;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      watchdog.check();
      int count = in.read(into, offset, length);
      remaining -= Math.max(count, 0);
      if (remaining < 0) {
        throw new IOException("It unpacks to more than its stated size.");
      }
      return count;
    }
  }

  List<Sheet> sheets() {
    return sheets;
  }

  String sharedText(int index) {
    return texts.get(index);
  }

  boolean isDateStyle(int style) {
    return dateStyles.get(style);
  }

  /** The day that has the number 0. Excel counts a 29 February 1900 that never was. */
  LocalDate epoch() {
    return countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
  }

  Watchdog watchdog() {
    return watchdog;
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}

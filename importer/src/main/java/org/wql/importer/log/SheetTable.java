package org.wql.importer.log;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.wql.importer.OptionChoices;

/** The sheet of a workbook that holds the log. Its dates become ISO text, and its numbers stay. */
final class SheetTable implements LogTable {
  private static final int MOST_COLUMNS = 1 << 14;
  private static final int LONGEST_ROW = 1 << 22;
  private static final long DAY_MILLIS = 86_400_000;

  /** 1 January 10000 as a day number. */
  private static final double BEYOND_DATES = 2_958_466;

  private final Workbook workbook;
  private final HeaderSearch.Candidate<Workbook.Sheet> layout;

  SheetTable(Workbook workbook, LogOptions options, Findings findings) {
    this.workbook = workbook;
    String stated = options.text("sheet");
    List<Workbook.Sheet> sheets =
        stated != null
            ? List.of(named(stated, findings))
            : workbook.sheets().stream().filter(sheet -> !sheet.hidden()).toList();
    layout =
        HeaderSearch.find(sheets, this::sample, options)
            .orElseThrow(() -> findings.error("No sheet has a table with a header."));
    layout.accept(findings);
    List<String> others =
        sheets.stream()
            .filter(sheet -> !sheet.equals(layout.reading()) && !sample(sheet).isEmpty())
            .map(Workbook.Sheet::name)
            .toList();
    if (!others.isEmpty()) {
      findings.warn(
          "The sheet %s is read, and not %s (option sheet)."
              .formatted(Cells.shown(layout.reading().name()), Cells.shown(others)));
    }
  }

  /** By its name, or else by its position from 1. */
  private Workbook.Sheet named(String option, Findings findings) {
    List<String> names = workbook.sheets().stream().map(Workbook.Sheet::name).toList();
    return IntStream.concat(
            IntStream.range(0, names.size())
                .filter(i -> Cells.name(names.get(i)).equalsIgnoreCase(Cells.name(option))),
            IntStream.range(0, names.size()).filter(i -> option.equals(String.valueOf(i + 1))))
        .mapToObj(workbook.sheets()::get)
        .findFirst()
        .orElseThrow(
            () ->
                findings.error(
                    OptionChoices.appended(
                        "There is no sheet %s. Set the option sheet to one of %s."
                            .formatted(Cells.shown(option), Cells.shown(names)),
                        Map.of("sheet", names))));
  }

  private List<TableRow> sample(Workbook.Sheet sheet) {
    List<TableRow> rows = new ArrayList<>();
    scan(
        sheet,
        row -> {
          workbook
              .watchdog()
              .charge(row.texts().stream().mapToLong(t -> 64 + 4L * t.length()).sum());
          rows.add(row);
          return rows.size() < HeaderSearch.SAMPLE_ROWS;
        });
    return rows;
  }

  @Override
  public Header header() {
    return layout.header();
  }

  @Override
  public void forEachRow(Consumer<TableRow> action) {
    scan(
        layout.reading(),
        row -> {
          if (row.line() > header().line()) {
            action.accept(row);
          }
          return true;
        });
  }

  /** Visits the rows that are not empty, for as long as the visitor asks for more. */
  private void scan(Workbook.Sheet sheet, Predicate<TableRow> visitor) {
    workbook.read(
        sheet.part(),
        xml -> {
          long line = 0;
          for (boolean more = true; more && xml.nextElement(); ) {
            if (xml.name().equals("row")) {
              TableRow row = row(xml, line + 1);
              line = row.line();
              more = row.isEmpty() || visitor.test(row);
            }
          }
        });
  }

  private TableRow row(XmlCursor xml, long next) throws XMLStreamException {
    String number = xml.attribute("r");
    List<Object> cells = new ArrayList<>();
    long length = 0;
    try {
      while (xml.nextChild()) {
        int column = column(xml.attribute("r"), cells.size());
        Object cell = cell(xml);
        length += cell instanceof String text ? text.length() : 0;
        if (column < cells.size() || column >= MOST_COLUMNS || length > LONGEST_ROW) {
          throw new XMLStreamException("Row " + number + " is out of order or too long.");
        }
        cells.addAll(Collections.nCopies(column - cells.size(), ""));
        cells.add(cell);
      }
      return new TableRow(number == null ? next : Long.parseLong(number), cells);
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new XMLStreamException("Row " + number + " has a cell that cannot be read.", e);
    }
  }

  /** The column of a reference such as {@code AB12}, from 0. */
  private static int column(@Nullable String reference, int next) {
    if (reference == null) {
      return next;
    }
    int column = 0;
    for (int i = 0; i < Math.min(reference.length(), 4) && reference.charAt(i) >= 'A'; i++) {
      column = 26 * column + reference.charAt(i) - 'A' + 1;
    }
    return column - 1;
  }

  private Object cell(XmlCursor xml) throws XMLStreamException {
    String type = Objects.toString(xml.attribute("t"), "n");
    String style = xml.attribute("s");
    String value = "";
    while (xml.nextChild()) {
      switch (xml.name()) {
        case "v" -> value = xml.text();
        case "is" -> value = Workbook.richText(xml);
        default -> xml.skip();
      }
    }
    return switch (value.isEmpty() ? "str" : type) {
      case "s" -> workbook.sharedText(Integer.parseInt(value));
      case "b" -> value.equals("1") || value.equals("true");
      case "e" -> "#N/A";
      case "n" ->
          number(
              Double.parseDouble(value),
              style != null && workbook.isDateStyle(Integer.parseInt(style)));
      default -> value;
    };
  }

  private Object number(double number, boolean isDate) {
    if (!isDate || number < 0 || !(number < BEYOND_DATES)) {
      return Double.isFinite(number) ? (Object) (number + 0.0) : "#N/A";
    }
    long millis = Math.round(number * DAY_MILLIS);
    LocalDate date = workbook.epoch().plusDays(millis / DAY_MILLIS);
    LocalTime time = LocalTime.ofNanoOfDay(millis % DAY_MILLIS * 1_000_000);
    if (millis < DAY_MILLIS) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    return millis % DAY_MILLIS == 0
        ? date.toString()
        : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(date.atTime(time));
  }
}

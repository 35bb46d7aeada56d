package org.wql.cli.output;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.Environment;
import org.wql.cli.terminal.Printable;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Notes;

/**
 * An Excel workbook with a sheet for each statement: its table from the first cell on, and below it
 * the notes and the statement. Text is stored as text, which a spreadsheet never evaluates.
 */
final class WorkbookPrinter implements Printer {
  private static final int MOST_ROWS = 1_000_000;
  private static final int LONGEST_TEXT = 32_767;
  private static final long LARGEST_EXACT_NUMBER = 999_999_999_999_999L;
  private static final int WIDEST_COLUMN = 60;
  private static final int NARROWEST_COLUMN = 10;

  /** What XML cannot hold, and the underscore of a text that looks like the escape for it. */
  private static final Pattern TO_ESCAPE =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF]|_(?=x\\p{XDigit}{4}_)");

  private final Environment environment;
  private final Workbook workbook;
  private int sheets;

  WorkbookPrinter(Environment environment, OutputStream file) {
    this.environment = environment;
    workbook = new Workbook(file, "WQL", null);
  }

  @Override
  public void print(Answer answer) {
    print("", answer);
  }

  @Override
  public void print(String statement, Answer answer) {
    String verb =
        statement.strip().replaceFirst("(?s)^(\\p{Alpha}{0,20}).*", "$1").toUpperCase(Locale.ROOT);
    Worksheet sheet = workbook.newWorksheet((++sheets + " " + verb).strip());
    List<Map<String, Object>> rows =
        answer.rows().subList(0, Math.min(MOST_ROWS, answer.rows().size()));
    List<String> notes = new ArrayList<>(Notes.of(answer));
    if (rows.size() < answer.rows().size()) {
      notes.add(
          "Warning: A sheet holds only the first %d of these %d rows. CSV holds them all."
              .formatted(MOST_ROWS, answer.rows().size()));
    }
    for (int column = 0; column < answer.columns().size(); column++) {
      column(sheet, column, answer, rows);
    }
    sheet.freezePane(0, 1);
    notes.stream()
        .filter(note -> note.startsWith("Warning"))
        .map(Printable::line)
        .forEach(environment::tell);
    notes.add(statement.strip());
    for (int note = 0; note < notes.size(); note++) {
      sheet.value(rows.size() + 2 + note, 0, text(notes.get(note)));
    }
  }

  private static void column(
      Worksheet sheet, int column, Answer answer, List<Map<String, Object>> rows) {
    String name = answer.columns().get(column);
    sheet.value(0, column, text(name));
    sheet.style(0, column).bold().set();
    boolean signed =
        rows.stream()
            .anyMatch(row -> row.get(name) instanceof Number number && number.doubleValue() < 0);
    int width = Math.max(NARROWEST_COLUMN, name.length());
    for (int row = 1; row <= rows.size(); row++) {
      Object value = rows.get(row - 1).get(name);
      String unit = answer.unit(name, rows.get(row - 1));
      String shown = answer.shown(rows.get(row - 1), name);
      width = Math.max(width, shown.length());
      if (value instanceof Number number && fits(number)) {
        number(sheet, row, column, number, unit, signed);
      } else if (value instanceof ZonedDateTime instant) {
        sheet.value(row, column, instant.toLocalDateTime());
        sheet.style(row, column).format("yyyy-mm-dd hh:mm:ss").set();
      } else if (value instanceof Boolean flag) {
        sheet.value(row, column, flag);
      } else if (value != null) {
        sheet.value(row, column, text(shown));
        sheet.style(row, column).format("@").set();
      }
    }
    sheet.width(column, Math.min(WIDEST_COLUMN, width + 2));
  }

  private static boolean fits(Number number) {
    return number instanceof Long
        ? Math.abs(number.doubleValue()) <= LARGEST_EXACT_NUMBER
        : Double.isFinite(number.doubleValue());
  }

  /** Excel counts a duration in days, and cannot show a negative one: such a column is in hours. */
  private static void number(
      Worksheet sheet, int row, int column, Number number, String unit, boolean signed) {
    if (unit.equals("time")) {
      sheet.value(row, column, number.doubleValue() / (signed ? 3_600 : 86_400));
      sheet.style(row, column).format(signed ? "0.00\\ \\h" : "[h]:mm:ss").set();
    } else {
      sheet.value(row, column, number);
      if (unit.equals("probability")) {
        sheet.style(row, column).format("0.00%").set();
      }
    }
  }

  private static String text(String text) {
    String kept = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT - 1) + "…" : text;
    return TO_ESCAPE
        .matcher(kept)
        .replaceAll(found -> "_x%04X_".formatted((int) found.group().charAt(0)));
  }

  @Override
  public void print(FailureException failure) {
    environment.tell(failure.text());
    workbook.newWorksheet(++sheets + " failed").value(0, 0, text(failure.text()));
  }

  @Override
  public void finish() {
    if (sheets == 0) {
      workbook.newWorksheet("No answers");
    }
    try {
      workbook.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

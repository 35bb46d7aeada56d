package org.wql.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.Environment;
import org.wql.cli.terminal.Printable;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.Notes;

/** A header and unrounded values for each statement. Notes and errors go to standard error. */
final class CsvPrinter implements Printer {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|\\s*[=+\\-@＝＋－＠]");

  private final Environment environment;
  private boolean first = true;
  private boolean headed;

  CsvPrinter(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void print(Answer answer) {
    if (!answer.columns().isEmpty()) {
      printEarly(answer);
    }
    headed = false;
    Notes.of(answer).forEach(note -> environment.tell(Printable.line(note)));
  }

  @Override
  public boolean printEarly(Answer rows) {
    environment.out().print((first || headed ? "" : "\n") + csv(rows.asAsked()));
    environment.out().flush();
    first = false;
    headed = true;
    return true;
  }

  @Override
  public void print(FailureException failure) {
    headed = false;
    environment.tell(failure.text());
  }

  private String csv(Answer answer) {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      if (!headed) {
        csv.writeRecord(answer.columns().stream().map(this::field).toList());
      }
      for (Map<String, Object> row : answer.rows()) {
        csv.writeRecord(answer.values(row).stream().map(this::field).toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private String field(@Nullable Object value) {
    if (value == null) {
      return "";
    } else if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    } else if (value instanceof Number) {
      return value.toString();
    } else if (value instanceof ZonedDateTime instant) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(instant);
    }
    String text = value instanceof String plain ? plain : Json.write(value);
    String inert = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    return environment.outIsTerminal() ? Printable.line(inert) : inert;
  }
}

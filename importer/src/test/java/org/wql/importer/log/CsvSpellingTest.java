package org.wql.importer.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wql.engine.model.CaseRecord;

/** A file as people really save it gives the records of a clean one, or a message that helps. */
class CsvSpellingTest {
  private static final String CLEAN =
      """
      Case ID,Activity,Start,End,Cost,Age
      NA,Aufnahme,2025-03-04 08:00:00,2025-03-04 08:10:00,12.50,71
      NA,Röntgen,2025-03-04 13:30:00,2025-03-04 13:45:00,1080.25,71
      007,Aufnahme,2025-03-14 00:05:00,2025-03-14 12:20:00,12.50,34
      """;

  private static final Pattern TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d [\\d:]{8}");

  private static String dated(String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    return TIME.matcher(CLEAN)
        .replaceAll(
            time ->
                format.format(
                    LocalDateTime.parse(time.group().replace(' ', 'T')).atZone(ZoneOffset.UTC)));
  }

  @Test
  void theCleanFileIsReadAsWritten() {
    List<CaseRecord> records = Logs.recordsOf(CLEAN, "costs=Cost");
    assertThat(records).extracting(CaseRecord::name).containsExactly("007", "NA");
    CaseRecord second = records.get(1);
    assertThat(Logs.steps(second)).containsExactly("Aufnahme 0-10", "Röntgen 330-345");
    assertThat(second.trace().start())
        .isEqualTo(Instant.parse("2025-03-04T08:00:00Z").toEpochMilli() * 1000);
    assertThat(second.trace().steps().get(1).costs()).isEqualTo(Map.of("Cost", 1080.25));
    assertThat(second.variables()).isEqualTo(Map.of("Age", 71.0));
  }

  static Stream<Named<String>> spellings() {
    List<String> lines = CLEAN.lines().toList();
    return Stream.of(
        Named.of("semicolons and decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
        Named.of("grouped thousands and a currency", CLEAN.replace("1080.25", "\"$1,080.25\"")),
        Named.of("tabs", CLEAN.replace(',', '\t')),
        Named.of("a separator hint", "sep=|\n" + CLEAN.replace(',', '|')),
        Named.of("Windows line ends and a byte-order mark", "\uFEFF" + CLEAN.replace("\n", "\r\n")),
        Named.of(
            "a title and empty rows",
            "Ward 3, March,,,,\n,,,,,\n\n" + CLEAN.replace("71\n", "71\n,,,,,\n\n")),
        Named.of("a total", CLEAN + "Total,,,,1105.25,\n"),
        Named.of("a repeated header", CLEAN.replace("007,", lines.get(0) + "\n007,")),
        Named.of("padded cells", CLEAN.replace(",", " , ")),
        Named.of("quotes everywhere", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        Named.of("decomposed accents", CLEAN.replace("ö", "o\u0308")),
        Named.of(
            "rows out of order",
            String.join("\n", lines.get(0), lines.get(2), lines.get(3), lines.get(1))),
        Named.of("day first", dated("dd.MM.yyyy HH:mm")),
        Named.of("month first", dated("M/d/yy h:mm a")),
        Named.of("month names", dated("d MMM yyyy HH:mm:ss")),
        Named.of("offsets", dated("yyyy-MM-dd'T'HH:mm:ss.SSSXXX")));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void anotherSpellingGivesTheSameRecords(String text) {
    assertThat(Logs.recordsOf(text, "costs=Cost")).isEqualTo(Logs.recordsOf(CLEAN, "costs=Cost"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ISO-8859-1", "UTF-16", "UTF-16LE"})
  void anotherEncodingGivesTheSameRecords(String encoding) {
    Logs logs = new Logs();
    logs.read(CLEAN.getBytes(Charset.forName(encoding)));
    assertThat(logs.all()).isEqualTo(Logs.recordsOf(CLEAN));
  }

  @Test
  void aDateOrderThatNothingSettlesIsAskedFor() {
    String text = dated("dd/MM/yyyy HH:mm").replace("14/", "11/");
    assertThatThrownBy(() -> Logs.recordsOf(text))
        .hasMessageContainingAll("line 2", "04/03/2025", "dateFormat");
    assertThat(Logs.recordsOf(text, "dateFormat=dmy").get(1))
        .isEqualTo(Logs.recordsOf(CLEAN).get(1));
  }

  @Test
  void aDecimalMarkThatNothingSettlesIsAskedFor() {
    String text = "case;activity;time;Cost\n1;A;2025-03-04;1.234\n";
    assertThatThrownBy(() -> Logs.recordsOf(text, "costs=Cost"))
        .hasMessageContainingAll("line 2", "option decimal");
    assertThat(
            Logs.recordsOf(text, "costs=Cost", "decimal=comma")
                .get(0)
                .trace()
                .steps()
                .get(0)
                .costs())
        .containsEntry("Cost", 1234.0);
  }

  @Test
  void localTimesFollowTheClockChange() {
    String text = "case,activity,start,end\n1,Night,2025-03-30 01:00,2025-03-30 04:00\n";
    assertThat(Logs.steps(Logs.recordsOf(text, "timezone=Europe/Berlin").get(0)))
        .containsExactly("Night 0-120");
    assertThat(new Logs().read(text).warnings()).anyMatch(warning -> warning.contains("UTC"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2025-03-04 13:45:00 | 2025-02-30 13:45:00 | is not a date",
        "2025-03-04 13:45:00 | 2025-03-04 13:00:00 | ends before it starts",
        "Röntgen             | ''                  | nothing in the column",
        "Röntgen             | Röntgen, Thorax     | 7 cells",
        "1080.25             | much                | not a number"
      })
  void aStrictImportNamesABadRowByItsLineAndStoresNothing(String good, String bad, String cause) {
    Logs logs = new Logs();
    assertThatThrownBy(() -> logs.read(CLEAN.replace(good, bad), "costs=Cost", "strict=true"))
        .hasMessageContainingAll("[WQL-IMPORT]", "line 3", cause);
    assertThat(logs.writes).isZero();
  }

  @Test
  void columnsWithOtherNamesAreAskedFor() {
    String text = CLEAN.replace("Case ID,Activity", "Who,What");
    assertThatThrownBy(() -> Logs.recordsOf(text))
        .hasMessageContainingAll("options case and activity", "\"Who\"");
    assertThatThrownBy(() -> Logs.recordsOf(text, "case=Who", "activity=Wat"))
        .hasMessageContaining("Did you mean \"What\"");
    assertThat(Logs.recordsOf(text, "case=Who", "activity=What")).isEqualTo(Logs.recordsOf(CLEAN));
  }
}

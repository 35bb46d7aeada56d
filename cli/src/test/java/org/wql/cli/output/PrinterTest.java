package org.wql.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.Environment;
import org.wql.engine.base.ErrorCode;
import org.wql.procedures.display.Answer;

class PrinterTest {
  private static final String HOSTILE = "a\033[2J\u009b\u202e\nb";

  private static String printed(Format format, Answer answer) {
    StringWriter out = new StringWriter();
    format
        .printer(
            new Environment(
                InputStream.nullInputStream(),
                new PrintWriter(out),
                new PrintWriter(Writer.nullWriter()),
                Map.of(),
                Path.of("")))
        .print(answer);
    return out.toString();
  }

  private static Answer column(Object... values) {
    return new Answer(
        List.of("x"), Arrays.stream(values).map(value -> Map.of("x", value)).toList(), Map.of());
  }

  @Test
  void aTableNamesEachScenarioWhileProgramsGetTheColumnsTheyAskedFor() {
    Function<String, Map<String, Object>> info =
        name -> Map.of("columns", List.of("cost"), "scenario", name);
    Answer answer =
        Answer.of(
            List.of(
                Answer.labelled(Map.of("cost", 2L), info.apply("today")),
                Answer.labelled(Map.of("cost", 1L), info.apply("lean"))),
            info.apply("lean"));
    assertThat(printed(Format.TABLE, answer).lines())
        .containsExactly("scenario  cost", "--------  ----", "today        2", "lean         1");
    assertThat(printed(Format.CSV, answer).lines()).containsExactly("cost", "2", "1");
    assertThat(printed(Format.JSON, answer))
        .contains("[{\"cost\":2},{\"cost\":1}]")
        .doesNotContain("scenario");
  }

  @Test
  void aTableSaysHowFarOffItCanBe() {
    Map<String, Object> info =
        Map.of(
            "units", Map.of("time", "time"),
            "method", "simulation",
            "samples", 1000L,
            "coverage", 0.95,
            "bounds", Map.of("time", 2.5),
            "intervals", Map.of("time", List.of(7900.0, 8100.0)),
            "confidence", 0.99,
            "measured", Map.of("time", 6696.0),
            "warnings", List.of("Mind the gap."));
    assertThat(
            printed(
                Format.TABLE, new Answer(List.of("time"), List.of(Map.of("time", 7992.0)), info)))
        .isEqualTo(
            """
                  time
            ----------
            2 h 13 min
            (method simulation, samples 1000, coverage 95%)
            Error at most: time ± 2.5 s
            99% confidence: time 2 h 12 min to 2 h 15 min
            Measured in the records: time 1.86 h (estimated 2.22 h)
            Warning: Mind the gap.
            """);
  }

  @Test
  void aTableGivesEachInputItsOwnUnit() {
    List<Map<String, Object>> rows =
        List.of(
            Map.of("input", "time(A)", "value", 120.0),
            Map.of("input", "probability(A -> B)", "value", 0.5),
            Map.of("input", "cost(A)", "value", 120.0));

    assertThat(printed(Format.TABLE, new Answer(List.of("input", "value"), rows, Map.of())))
        .containsSubsequence(" 2 min\n", " 50%\n", " 120\n");
  }

  @Test
  void aNarrowIntervalKeepsItsWidth() {
    Map<String, Object> info =
        Map.of("units", Map.of("x", "time"), "intervals", Map.of("x", List.of(7190.0, 7210.0)));

    assertThat(printed(Format.TABLE, new Answer(List.of("x"), List.of(), info)))
        .contains("x 2 h ± 10 s");
  }

  @Test
  void aTableLinesUpWideLetters() {
    Answer answer =
        new Answer(
            List.of("x", "n"),
            List.of(Map.of("x", "救急", "n", 1L), Map.of("x", "ER", "n", 22L)),
            Map.of());
    assertThat(printed(Format.TABLE, answer)).isEqualTo("x      n\n----  --\n救急   1\nER    22\n");
  }

  @Test
  void aTableEscapesControlCharacters() {
    assertThat(printed(Format.TABLE, column(HOSTILE))).endsWith("a\\u001b[2J\\u009b\\u202e\\nb\n");
  }

  @Test
  void jsonEscapesControlCharactersAndKeepsThem() throws IOException {
    String line = printed(Format.JSON, column(HOSTILE));
    assertThat(line).matches("[ -~]+\n");
    assertThat(new ObjectMapper().readTree(line).at("/rows/0/x").asText()).isEqualTo(HOSTILE);
  }

  @Test
  void jsonStaysOneLineWhenRowsComeEarly() {
    StringWriter out = new StringWriter();
    Printer printer = new JsonPrinter(new PrintWriter(out));
    printer.printEarly(column(1L, 2L));
    printer.print(column(3L));
    printer.printEarly(column(4L));
    printer.print(FailureException.of(ErrorCode.LIMIT, "Too many."));
    assertThat(out.toString().replace('"', '\'').lines())
        .containsExactly(
            "{'columns':['x'],'rows':[{'x':1},{'x':2},{'x':3}],'info':{}}",
            "{'columns':['x'],'rows':[{'x':4}],'error':{'code':'LIMIT','message':'[WQL-LIMIT] Too many.'}}");
  }

  @Test
  void csvKeepsTextFromBecomingAFormula() {
    assertThat(printed(Format.CSV, column("=1+1", " @x", "-a", -1.5, "a,\"b\"", 1e7)))
        .isEqualTo("x\n'=1+1\n' @x\n'-a\n-1.5\n\"a,\"\"b\"\"\"\n10000000\n");
  }
}

package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Format 1 is a promise. Neither its fixture nor these answers may ever change. */
@ExtendWith(Harness.Shared.class)
class StoredFormatTest {
  private static final String BYTES = "// $";

  @Test
  void formatOneOpensWithTheSameAnswers(Harness server) throws IOException {
    String fixture = Samples.resource("format-1.cypher");
    Map<String, Object> bytes = new HashMap<>();
    fixture
        .lines()
        .filter(line -> line.startsWith(BYTES))
        .map(line -> line.substring(BYTES.length()).split(" = ", 2))
        .forEach(sides -> bytes.put(sides[0], HexFormat.of().parseHex(sides[1])));

    server.cypher(fixture, bytes);

    Map<String, Double> answers = new LinkedHashMap<>();
    answers.put("ESTIMATE time OF everything", 2 * 45 + 10.0);
    answers.put("ESTIMATE constant OF everything", 2 * -2.5);
    answers.put(
        "ESTIMATE uniform + normal + exponential + lognormal + gamma + triangular OF everything",
        2 * 27.0);
    answers.put("ESTIMATE observed + mixture + truncated + scaled OF everything", 2 * 38.0);
    answers.put("ESTIMATE time OF everything USING RECORD decided", 3 * 100 + 2 * 10.0);
    answers.put("ESTIMATE constant OF everything USING RECORD decided", 3 * -5.0);
    answers.put("ESTIMATE time OF everything USING RECORD unlikely", 1.25 * 45 + 0.25 * 10);
    answers.put("ESTIMATE time OF diagram", 70.0);
    answers.put("ESTIMATE time OF log", 90.0);
    answers.put("MEASURE time OF log", 90.0);
    answers.put("MEASURE time OF log USING RECORDS WHERE has(\"A2\")", 120.0);
    answers.forEach(
        (statement, answer) ->
            assertThat(server.number(statement)).as(statement).isCloseTo(answer, within(1e-6)));
    assertThat(server.export("everything"))
        .contains(
            "\"Röntgen\"@de", ":doneBy :Nurse", "1970-01-01T00:00:30.000001Z", "wql:open true");

    String format = "MATCH (w:Workflow {name: 'log'}) RETURN w.format";
    assertThat(server.value(format)).isEqualTo(1L);
    server.cypher("CALL wql.run('CREATE RECORD later OF log')");
    assertThat(server.value(format)).isEqualTo(2L);
    assertThat(server.number("MEASURE time OF log")).isCloseTo(90.0, within(1e-6));
  }
}

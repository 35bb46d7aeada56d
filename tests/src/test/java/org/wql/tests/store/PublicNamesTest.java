package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import org.neo4j.graphdb.config.Setting;
import org.wql.engine.base.ErrorCode;
import org.wql.procedures.WqlSettings;

/** What public-names.txt lists is a promise: lines may be added to it, and never taken out. */
@ExtendWith(Harness.Shared.class)
class PublicNamesTest {
  private final Harness server;

  PublicNamesTest(Harness server) {
    this.server = server;
  }

  private static List<String> listed(String kind) throws IOException {
    List<String> lines =
        Samples.resource("public-names.txt")
            .lines()
            .filter(line -> line.startsWith(kind + " "))
            .map(line -> line.substring(kind.length() + 1))
            .toList();
    assertThat(lines).isNotEmpty();
    return lines;
  }

  private static List<String> words(String kind) throws IOException {
    return listed(kind).stream().flatMap(line -> Stream.of(line.split(" ", -1))).toList();
  }

  @Test
  void procedures() throws IOException {
    List<Record> present =
        server.cypher(
            "SHOW PROCEDURES YIELD name, mode, signature WHERE name STARTS WITH 'wql.' RETURN mode + ' ' + signature");

    assertThat(present).extracting(row -> row.get(0).asString()).containsAll(listed("procedure"));
  }

  @Test
  void errorCodes() throws IOException {
    assertThat(ErrorCode.values()).extracting(ErrorCode::name).containsAll(words("errors"));
  }

  @Test
  void settings() throws Exception {
    List<String> present = new ArrayList<>();
    for (Field field : WqlSettings.class.getFields()) {
      present.add(((Setting<?>) field.get(null)).name());
    }

    assertThat(present).containsAll(listed("setting"));
  }

  /** An unknown key is refused even if its value is null. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "run-options | query('SHOW WORKFLOWS', {}, $keys)",
        "import-options | import.inline($rdf, $keys)",
        "export-options | export('ward', $keys)"
      })
  void options(String kind, String call) throws IOException {
    server.load(Samples.WARD);
    Map<String, Object> keys = new HashMap<>();
    words(kind).forEach(key -> keys.put(key, null));
    Map<String, Object> arguments = Map.of("keys", keys, "rdf", Samples.WARD);

    assertThat(server.cypher("CALL wql." + call, arguments)).hasSize(1);
    keys.put("unheardOf", null);
    assertThatThrownBy(() -> server.cypher("CALL wql." + call, arguments))
        .hasMessageStartingWith("[WQL-OPTION]");
  }

  @Test
  void columnsAndInfo() throws IOException {
    server.load(Samples.WARD);
    server.load(Samples.log(2, 2));
    for (String line : listed("statement")) {
      String[] parts = line.split(" => ", -1);
      List<Record> records =
          server.cypher("CALL wql.run($s, {}, {summary: true}) YIELD info", Map.of("s", parts[0]));
      var info = records.get(records.size() - 1).get("info");

      assertThat(info.get("columns").asList())
          .as(parts[0])
          .containsAll(List.of(parts[1].split(", (?![^(]*\\))", -1)));
      assertThat(info.keys()).as(parts[0]).contains(parts[2].split(", ", -1));
    }
  }
}

package org.wql.tests.bpmn;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.Neo4jException;
import org.wql.tests.store.Harness;

/** What a user does with diagrams and process types: import, ask, export. */
final class Desk {
  private final Harness server;

  Desk(Harness server) {
    this.server = server;
  }

  static String example(String file) {
    return read("../examples/" + file);
  }

  static String ontology() {
    return read("../ontology/process.ttl");
  }

  static String resource(String file) {
    return read("src/test/resources/bpmn/" + file);
  }

  private static String read(String path) {
    try {
      return Files.readString(Path.of(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Imports a file, and returns the warnings, one a line. */
  String load(String fileName, String content) {
    return load(fileName, content, Map.of());
  }

  String load(String fileName, String content, Map<String, Object> options) {
    Map<String, Object> config = new HashMap<>(options);
    config.put("fileName", fileName);
    return server.load(content, config).stream()
        .flatMap(report -> report.get("warnings").asList(Value::asString).stream())
        .collect(Collectors.joining("\n"));
  }

  /** Exports a workflow, deletes it, and imports the export. */
  void reimport(String workflow) {
    String rdf = server.export(workflow);
    ask("DELETE WORKFLOW \"" + workflow + '"');
    server.load(rdf, Map.of());
  }

  Answer ask(String script) {
    List<List<Object>> rows = new ArrayList<>();
    Map<String, Object> info = Map.of();
    for (var record :
        server.cypher("CALL wql.run($script, {}, {summary: true})", Map.of("script", script))) {
      info = record.get("info").asMap();
      if (!record.get("row").isNull()) {
        rows.add(
            record
                .get("info")
                .get("columns")
                .asList(c -> record.get("row").get(c.asString()).asObject()));
      }
    }
    return new Answer(rows, info);
  }

  String error(String script) {
    return assertThrows(Neo4jException.class, () -> ask(script)).getMessage();
  }
}

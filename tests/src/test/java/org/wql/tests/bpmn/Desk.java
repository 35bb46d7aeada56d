package org.wql.tests.bpmn;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.Neo4jException;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.importer.Document;
import org.wql.importer.ImportRequest;
import org.wql.importer.bpmn.BpmnImport;
import org.wql.tests.language.Session;
import org.wql.tests.store.Harness;

/** What a user does with diagrams and process types: import, ask, export. */
final class Desk {
  private final Session session = new Session();
  private final @Nullable Harness server;

  /** Works in memory, which takes no RDF. */
  Desk() {
    this.server = null;
  }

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
    if (server == null) {
      return loadInMemory(fileName, content, options);
    }
    Map<String, Object> config = new HashMap<>(options);
    config.put("fileName", fileName);
    return server.load(content, config).stream()
        .flatMap(report -> report.get("warnings").asList(Value::asString).stream())
        .collect(Collectors.joining("\n"));
  }

  private String loadInMemory(String fileName, String content, Map<String, Object> options) {
    Document document =
        new Document() {
          @Override
          public String fileName() {
            return fileName;
          }

          @Override
          public InputStream open() {
            return new ByteArrayInputStream(content.getBytes(StandardCharsets.UTF_8));
          }

          @Override
          public Optional<byte[]> sibling(String name) {
            return Optional.empty();
          }
        };
    try {
      return BpmnImport.run(
              new ImportRequest(document, options, session, Limits.DEFAULTS, Watchdog.NONE))
          .stream()
          .flatMap(report -> report.warnings().stream())
          .collect(Collectors.joining("\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Exports a workflow as RDF, deletes it, and imports the export. */
  void reimport(String workflow) {
    String rdf = Objects.requireNonNull(server).export(workflow);
    ask("DELETE WORKFLOW \"" + workflow + '"');
    server.load(rdf, Map.of());
  }

  Answer ask(String script) {
    List<List<Object>> rows = new ArrayList<>();
    if (server == null) {
      Result result = session.run(script);
      result.rows().forEachRemaining(row -> rows.add(row.values()));
      Map<String, Object> info = new HashMap<>(result.info().get());
      info.put("columns", result.columns().stream().map(Heading::name).toList());
      return new Answer(rows, info);
    }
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

  /** The workflow of this name, from memory. */
  Workflow workflow(String name) {
    return session.workflow(Ref.name(name));
  }

  String error(String script) {
    Class<? extends Exception> refusal = server == null ? WqlException.class : Neo4jException.class;
    return assertThrows(refusal, () -> ask(script)).getMessage();
  }
}

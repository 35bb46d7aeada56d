package org.wql.cli.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.wql.cli.database.Database;
import org.wql.cli.database.FailureException;
import org.wql.cli.terminal.FileErrors;
import org.wql.engine.base.ErrorCode;
import org.wql.importer.ExportedFile;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.CypherValues;
import org.wql.translator.Part;

/** WQL's procedures as methods. Each throws {@link FailureException} if the call fails. */
public final class Client implements AutoCloseable {
  /** How many cases one transaction takes, which fits in a heap of 512 MB. */
  private static final int BATCH_SIZE = 10_000;

  private static final Pattern DELETES_WORKFLOW =
      Pattern.compile("(?is)\\bDELETE\\b.*\\bWORKFLOW\\b");

  private final Database database;
  private boolean setUp;

  public Client(Database database) {
    this.database = database;
  }

  /** Runs one statement of a script in a transaction of its own. */
  public Answer run(Part part, Map<String, Object> parameters, Map<String, Object> options) {
    return run(part, parameters, options, rows -> false);
  }

  /**
   * The same for an answer that may be too long to hold.
   *
   * @param takesEarly is offered the rows so far whenever there are many. The answer lacks those
   *     that it takes
   */
  public Answer run(
      Part part,
      Map<String, Object> parameters,
      Map<String, Object> options,
      Predicate<Answer> takesEarly) {
    Map<String, Object> config = new HashMap<>(options);
    config.put("summary", true);
    config.put("graph", false);
    if (part.context() != null) {
      config.put("context", part.context());
    }
    boolean deletes = part.writes() && DELETES_WORKFLOW.matcher(part.text()).find();
    if (deletes) {
      config.putIfAbsent("batchSize", BATCH_SIZE);
    }
    Map<String, Object> arguments =
        Map.of("statement", part.text(), "params", parameters, "config", config);
    try {
      AnswerCollector collector = new AnswerCollector(takesEarly);
      if (part.writes()) {
        write("CALL wql.run($statement, $params, $config)", arguments).forEach(collector);
      } else {
        database.stream("CALL wql.query($statement, $params, $config)", arguments, collector);
      }
      if (deletes) {
        cleanUp();
      }
      return collector.answer();
    } catch (FailureException e) {
      throw e.reworded(part::relocate);
    }
  }

  /** Imports one file. A local database streams it from the disk; a remote one is sent it. */
  public List<Imported> importFile(Path file, Map<String, Object> options) {
    ImportFile source = new ImportFile(file);
    try {
      source.checkReadable();
      Map<String, Object> config = new HashMap<>(options);
      config.putIfAbsent("batchSize", BATCH_SIZE);
      List<Map<String, Object>> records;
      if (database.readsLocalFiles() && Files.isRegularFile(file)) {
        String url = file.toUri().toString();
        records =
            write("CALL wql.import.fetch($url, $config)", Map.of("url", url, "config", config));
      } else {
        config.put("fileName", source.name());
        source.siblingParameters().ifPresent(json -> config.putIfAbsent("parameters", json));
        Map<String, Object> arguments = Map.of("content", source.bytes(), "config", config);
        records = write("CALL wql.import.inline($content, $config)", arguments);
      }
      List<Imported> stored =
          records.stream().map(record -> Imported.from(source.name(), record)).toList();
      if (stored.stream().anyMatch(imported -> imported.counts().containsKey("batches"))) {
        cleanUp();
      }
      return stored;
    } catch (FailureException e) {
      if (setUp && !e.wasCancelled()) {
        cleanUp();
      }
      throw e;
    } catch (IOException e) {
      throw FailureException.of(ErrorCode.IMPORT, FileErrors.describe(file, e));
    }
  }

  /** A workflow or its records as a file, with the config of {@code wql.export}. */
  public ExportedFile export(String workflow, Map<String, Object> config) {
    Map<String, Object> record =
        read(
                "CALL wql.export($workflow, $config) YIELD content, parameters, warnings",
                Map.of("workflow", workflow, "config", config))
            .get(0);
    return new ExportedFile(
        String.valueOf(record.get("content")),
        (String) record.get("parameters"),
        CypherValues.texts(record.get("warnings")));
  }

  /**
   * Creates WQL's constraints and indexes, once. Only writers do, so readers need no such right.
   */
  public void setUp() {
    if (!setUp) {
      database.cypher(Database.Access.WRITE, "CALL wql.setup()", Map.of());
      setUp = true;
      cleanUp();
    }
  }

  /** Deletes what batches have left behind, also those of a process that was killed. */
  private void cleanUp() {
    try {
      database.cypher(Database.Access.WRITE, "CALL wql.cleanup()", Map.of());
    } catch (FailureException leftToTheNextWriter) {
      // No workflow has these records, so what was asked for is done all the same.
    }
  }

  public List<Map<String, Object>> read(String cypher, Map<String, Object> parameters) {
    return database.cypher(Database.Access.READ, cypher, parameters);
  }

  private List<Map<String, Object>> write(String cypher, Map<String, Object> parameters) {
    setUp();
    return database.cypher(Database.Access.WRITE, cypher, parameters);
  }

  /** Stops the call that another thread is making. */
  public void cancel() {
    database.cancel();
  }

  @Override
  public void close() {
    database.close();
  }
}

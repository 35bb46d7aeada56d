package org.wql.procedures;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.security.URLAccessChecker;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.logging.Log;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.importer.Import;
import org.wql.importer.log.EventRowsImport;
import org.wql.procedures.display.Answer;
import org.wql.procedures.display.CypherValues;
import org.wql.procedures.display.TextTable;

/**
 * The public procedures. See docs/procedures.md. Each uses its transaction from one thread, so
 * those that only read are marked as unfit for Cypher's parallel runtime, which runs no others.
 */
@SuppressWarnings("NullAway.Init") // Neo4j sets the fields.
public final class WqlProcedures {
  /** One row of a statement, or with {@code summary} its end. */
  public record StatementRecord(
      @Nullable Map<String, @Nullable Object> row, List<Path> graph, Map<String, Object> info) {}

  /** What an import stored for one workflow. */
  public record Imported(
      @Nullable String workflow, String format, Map<String, Long> counts, List<String> warnings) {}

  /** How many records a cleanup deleted. */
  public record Cleaned(long records) {}

  /** An index or a constraint. */
  public record Created(String name, String type) {}

  /** A workflow or its records as a file. {@code rdf} repeats the content if that is Turtle. */
  public record Exported(
      @Nullable String rdf, String content, @Nullable String parameters, List<String> warnings) {}

  /** One statement's answer as the command line prints it, and the graphs of its rows. */
  public record Shown(String text, List<Path> graph) {}

  /** A drawn query as WQL. */
  public record Translated(String statement) {}

  @Context public GraphDatabaseService database;
  @Context public Transaction transaction;
  @Context public ProcedureCallContext context;
  @Context public URLAccessChecker urls;
  @Context public Log log;

  @Procedure(name = "wql.setup", mode = Mode.SCHEMA)
  @Description("Creates WQL's indexes and its constraint. Safe to repeat.")
  public Stream<Created> setup() {
    return records(call -> call.setUp().iterator())
        .map(made -> new Created(made.name(), made.unique() ? "constraint" : "index"));
  }

  @Procedure(name = "wql.run", mode = Mode.WRITE)
  @Description("Runs a WQL statement or script.")
  public Stream<StatementRecord> run(
      @Name("statement") @Nullable String statement,
      @Name(value = "params", defaultValue = "{}") @Nullable Map<String, Object> params,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return records(call -> script(call, statement, params, config).run().iterator());
  }

  @Procedure(name = "wql.show", mode = Mode.WRITE)
  @Description("Runs a WQL statement or script, and writes each answer as a table for people.")
  public Stream<Shown> show(
      @Name("statement") @Nullable String statement,
      @Name(value = "params", defaultValue = "{}") @Nullable Map<String, Object> params,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return records(
        call -> shown(script(call, statement, params, config).summarised().run()).iterator());
  }

  private static List<Shown> shown(List<StatementRecord> records) {
    List<Shown> answers = new ArrayList<>();
    List<Map<String, Object>> rows = new ArrayList<>();
    Set<Path> graph = new LinkedHashSet<>();
    for (StatementRecord record : records) {
      graph.addAll(record.graph());
      if (record.row() != null) {
        rows.add(Answer.labelled(CypherValues.map(record.row()), record.info()));
      } else {
        Answer answer = Answer.of(rows, record.info());
        answers.add(
            new Shown(String.join("\n", TextTable.PLAIN.lines(answer)), List.copyOf(graph)));
        rows.clear();
        graph.clear();
      }
    }
    return answers;
  }

  @NotThreadSafe
  @Procedure(name = "wql.query", mode = Mode.READ)
  @Description("Runs a WQL statement or script that only reads.")
  public Stream<StatementRecord> query(
      @Name("statement") @Nullable String statement,
      @Name(value = "params", defaultValue = "{}") @Nullable Map<String, Object> params,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return records(call -> script(call, statement, params, config).query());
  }

  @Procedure(name = "wql.import.inline", mode = Mode.WRITE)
  @Description("Imports RDF, BPMN, XES or CSV that is given as text or bytes.")
  public Stream<Imported> inline(
      @Name("content") @Nullable Object content,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return transfer(to -> to.inline(content, new CallConfig(config, Import.optionKeys())));
  }

  @Procedure(name = "wql.import.fetch", mode = Mode.WRITE)
  @Description("Imports RDF, BPMN, XES or CSV from the import directory or from the web.")
  public Stream<Imported> fetch(
      @Name("url") @Nullable String url,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return transfer(
        to -> to.fetch(given(url, "url"), new CallConfig(config, Import.optionKeys()), urls));
  }

  @Procedure(name = "wql.import.events", mode = Mode.WRITE)
  @Description("Imports a batch of a log's events, each given as a map.")
  public Stream<Imported> events(
      @Name("rows") @Nullable List<Object> rows,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return transfer(
        to -> to.events(given(rows, "rows"), new CallConfig(config, EventRowsImport.OPTIONS)));
  }

  @Procedure(name = "wql.cleanup", mode = Mode.WRITE)
  @Description("Deletes the records that an import or a deletion in batches has left behind.")
  public Stream<Cleaned> cleanup() {
    return records(call -> List.of(new Cleaned(call.cleanUp())).iterator());
  }

  @Procedure(name = "wql.import.adopt", mode = Mode.WRITE)
  @Description("Imports the workflows that n10s.rdf.import.* has already loaded.")
  public Stream<Imported> adopt(
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return transfer(
        to -> {
          CallConfig unused = new CallConfig(config, List.of());
          return to.adopt(transaction);
        });
  }

  @NotThreadSafe
  @Procedure(name = "wql.export", mode = Mode.READ)
  @Description(
      "Writes a workflow or its records as a file: Turtle, unless {format: …} names another.")
  public Stream<Exported> export(
      @Name("workflow") @Nullable String workflow,
      @Name(value = "config", defaultValue = "{}") @Nullable Map<String, Object> config) {
    return transfer(
        to ->
            to.export(
                given(workflow, "workflow"), new CallConfig(config, WorkflowExport.CONFIG_KEYS)));
  }

  @NotThreadSafe
  @Procedure(name = "wql.translate", mode = Mode.READ)
  @Description("Translates a query that was drawn in a BPMN editor to a FIND statement.")
  public Stream<Translated> translate(@Name("content") @Nullable Object content) {
    return transfer(to -> List.of(new Translated(to.translate(content))));
  }

  private ScriptRun script(
      ProcedureCall call,
      @Nullable String statement,
      @Nullable Map<String, Object> params,
      @Nullable Map<String, Object> config) {
    return new ScriptRun(
        call,
        given(statement, "statement"),
        params == null ? Map.of() : params,
        new CallConfig(config, ScriptRun.CONFIG_KEYS),
        context.isCalledFromCypher()
            ? context.outputFields().collect(Collectors.toSet())
            : Set.of("graph", "info"));
  }

  private static <T> T given(@Nullable T argument, String name) {
    if (argument == null) {
      throw new WqlException(ErrorCode.PARAMETER, "The argument " + name + " may not be null.");
    }
    return argument;
  }

  private <T> Stream<T> transfer(Function<ImportExport, List<T>> work) {
    return records(call -> work.apply(new ImportExport(call, database)).iterator());
  }

  private <T> Stream<T> records(Function<ProcedureCall, Iterator<T>> work) {
    return new LazyRecordStream<>(() -> new ProcedureCall(database, transaction), work, log)
        .stream();
  }
}

package org.wql.tests.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.wql.engine.Engine;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Ontology;
import org.wql.engine.catalog.RdfStatement;
import org.wql.engine.catalog.Repository;
import org.wql.engine.catalog.StateIndex;
import org.wql.engine.catalog.Store;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Statement;
import org.wql.engine.result.Result;
import org.wql.importer.Document;
import org.wql.importer.ImportReport;
import org.wql.importer.ImportRequest;
import org.wql.importer.bpmn.BpmnImport;
import org.wql.importer.log.LogImport;
import org.wql.translator.Translator;

/** Runs scripts on workflows and records that are kept in memory. */
public final class Session implements Store, Repository {
  private final Translator translator = new Translator(Limits.DEFAULTS);
  private final Map<String, Workflow> workflows = new TreeMap<>();
  private final Map<String, SortedMap<String, CaseRecord>> records = new TreeMap<>();
  final List<RdfStatement> triples = new ArrayList<>();
  final List<String> loaded = new ArrayList<>();
  final Map<String, Object> parameters = new HashMap<>();
  private Watchdog watchdog = Watchdog.NONE;

  /** A session that starts with this one's workflows and records. */
  public Session copy() {
    Session copy = new Session();
    copy.workflows.putAll(workflows);
    records.forEach((workflow, own) -> copy.recordsOf(workflow).putAll(own));
    return copy;
  }

  /** Lets so many checks pass, then cancels. Returns the count of checks. */
  public AtomicInteger cancelAfter(int most) {
    AtomicInteger checks = new AtomicInteger();
    watchdog =
        new Watchdog() {
          @Override
          public void check() {
            if (checks.incrementAndGet() > most) {
              throw new CancellationException();
            }
          }

          @Override
          public void charge(long bytes) {}
        };
    return checks;
  }

  /** Imports a diagram or a log. */
  public void load(String fileName, byte[] content) {
    assertThat(load(fileName, content, Map.of())).isNotEmpty();
  }

  /** Imports a diagram or a log with these options, and returns what was stored. */
  public List<ImportReport> load(String fileName, byte[] content, Map<String, Object> options) {
    Document document =
        new Document() {
          @Override
          public String fileName() {
            return fileName;
          }

          @Override
          public InputStream open() {
            return new ByteArrayInputStream(content);
          }

          @Override
          public Optional<byte[]> sibling(String name) {
            return Optional.empty();
          }
        };
    ImportRequest request = new ImportRequest(document, options, this, Limits.DEFAULTS, watchdog);
    try {
      return fileName.endsWith(".bpmn") ? BpmnImport.run(request) : LogImport.run(request);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The result of the last statement. */
  public Result run(String script) {
    Execution execution =
        new Execution(this, translator.guards(), Options.DEFAULTS, Limits.DEFAULTS, watchdog);
    Result last = Result.of(List.of(), List.of(), List.of());
    for (Statement statement : translator.translate(script, parameters, null).statements()) {
      last.rows().forEachRemaining(row -> {});
      last = Engine.run(statement, execution, this);
    }
    return last;
  }

  List<List<Object>> values(String script) {
    List<List<Object>> rows = new ArrayList<>();
    run(script).rows().forEachRemaining(row -> rows.add(row.values()));
    return rows;
  }

  List<String> lines(String script) {
    return lines(run(script));
  }

  /** Each row with bars between its values, and numbers to nine digits. */
  static List<String> lines(Result result) {
    List<String> lines = new ArrayList<>();
    result
        .rows()
        .forEachRemaining(
            row ->
                lines.add(
                    row.values().stream().map(Session::shown).collect(Collectors.joining(" | "))));
    return lines;
  }

  private static String shown(Object value) {
    return value instanceof Double number
        ? WqlText.number(new BigDecimal(number, new MathContext(9)).doubleValue())
        : String.valueOf(value);
  }

  /** Equal as long as nothing stored changes. */
  String content() {
    records.values().removeIf(Map::isEmpty);
    return workflows + " " + records;
  }

  @Override
  public List<WorkflowName> workflows() {
    return workflows.values().stream().map(Workflow::id).toList();
  }

  @Override
  public Workflow workflow(String uri) {
    loaded.add(uri);
    return workflows.get(uri);
  }

  @Override
  public List<CaseRecord> records(String workflow) {
    return List.copyOf(recordsOf(workflow).values());
  }

  @Override
  public Optional<CaseRecord> record(String workflow, String name) {
    return Optional.ofNullable(recordsOf(workflow).get(name));
  }

  private SortedMap<String, CaseRecord> recordsOf(String workflow) {
    return records.computeIfAbsent(workflow, uri -> new TreeMap<>());
  }

  @Override
  public Workflow lock(String uri) {
    return workflow(uri);
  }

  @Override
  public void save(Workflow workflow) {
    workflows.put(workflow.uri(), workflow);
  }

  @Override
  public void delete(String workflow) {
    workflows.remove(workflow);
    records.remove(workflow);
  }

  @Override
  public void saveRecords(String workflow, Iterable<CaseRecord> saved) {
    saved.forEach(record -> recordsOf(workflow).put(record.name(), record));
  }

  @Override
  public void deleteRecord(String workflow, String name) {
    recordsOf(workflow).remove(name);
  }

  @Override
  public StateIndex stateIndex() {
    return StateIndex.of(workflows.values());
  }

  @Override
  public Ontology ontology() {
    return new Ontology(triples);
  }

  @Override
  public long recordCount(String workflow) {
    return recordsOf(workflow).size();
  }
}

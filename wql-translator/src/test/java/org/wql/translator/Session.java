package org.wql.translator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wql.engine.Engine;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Limits;
import org.wql.engine.catalog.Store;
import org.wql.engine.catalog.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.patterns.Ontology;
import org.wql.engine.patterns.Repository;
import org.wql.engine.patterns.StateIndex;
import org.wql.engine.patterns.Triple;
import org.wql.engine.plan.Options;
import org.wql.engine.plan.Spelling;
import org.wql.engine.plan.Statement;
import org.wql.engine.result.Result;

/** Runs scripts on workflows and records that are kept in memory. */
final class Session implements Store, Repository {
  private final Translator translator = new Translator(Limits.DEFAULTS);
  private final Map<String, Workflow> workflows = new TreeMap<>();
  private final Map<String, SortedMap<String, CaseRecord>> records = new TreeMap<>();
  final List<Triple> triples = new ArrayList<>();
  final List<String> loaded = new ArrayList<>();
  final Map<String, Object> parameters = new HashMap<>();
  Watchdog watchdog = Watchdog.NONE;

  /** The result of the last statement. */
  Result run(String script) {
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
        ? Spelling.number(new BigDecimal(number, new MathContext(9)).doubleValue())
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

package org.wql.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.wql.engine.Engine;
import org.wql.engine.base.Limits;
import org.wql.engine.base.Options;
import org.wql.engine.base.Watchdog;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.result.Row;
import org.wql.translator.Translator;

/** The translator and the engine on one workflow in memory, with no database. */
record EngineAlone(Workflow only) implements Catalog {
  List<Row> query(String statement) {
    Translator translator = new Translator(Limits.DEFAULTS);
    Execution execution =
        new Execution(this, translator.guards(), Options.DEFAULTS, Limits.DEFAULTS, Watchdog.NONE);
    List<Row> rows = new ArrayList<>();
    Engine.query(translator.translate(statement, Map.of(), null).statements().get(0), execution)
        .rows()
        .forEachRemaining(rows::add);
    return rows;
  }

  static double number(Row row, int column) {
    return ((Number) Objects.requireNonNull(row.values().get(column))).doubleValue();
  }

  @Override
  public List<WorkflowName> workflows() {
    return List.of(only.id());
  }

  @Override
  public Workflow workflow(String uri) {
    return only;
  }

  @Override
  public List<CaseRecord> records(String workflow) {
    return List.of();
  }

  @Override
  public Optional<CaseRecord> record(String workflow, String name) {
    return Optional.empty();
  }
}

package org.wql.engine.query.inspect;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Repository;
import org.wql.engine.catalog.StateIndex;
import org.wql.engine.catalog.WorkflowLocator;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Inspection;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** Answers the statements that show what is stored. */
public final class Inspector {
  private final Execution execution;
  private final Catalog catalog;

  public Inspector(Execution execution) {
    this.execution = execution;
    this.catalog = execution.catalog();
  }

  public Result inspect(Inspection statement) {
    if (statement instanceof Inspection.ShowRecords show) {
      return records(catalog.workflow(show.workflow()));
    } else if (statement instanceof Inspection.ShowResources show) {
      return ResourceListing.of(catalog.workflow(show.workflow()));
    } else if (statement instanceof Inspection.Retrieve retrieve) {
      Workflow workflow =
          catalog.workflow(new WorkflowLocator(catalog).workflowOf(retrieve.record()));
      return new Retrieval(workflow).of(catalog.record(workflow, retrieve.record().name()));
    } else if (statement instanceof Inspection.Describe describe) {
      return new Description(catalog.workflow(describe.workflow())).result();
    } else if (statement instanceof Inspection.Validate validate) {
      return new Validation(catalog.workflow(validate.workflow()), execution).result();
    }
    return workflows();
  }

  private Result workflows() {
    Repository repository = Repository.of(catalog);
    List<Row> rows = new ArrayList<>();
    for (WorkflowName id : catalog.workflows().stream().sorted(StateIndex.BY_NAME).toList()) {
      execution.watchdog().check();
      Workflow workflow = catalog.workflow(id.uri());
      rows.add(
          Row.of(
              id.label(),
              id.uri(),
              workflow.origin().name().toLowerCase(Locale.ROOT),
              (long) workflow.states().size(),
              (long) workflow.transitions().size(),
              repository.recordCount(id.uri())));
    }
    return Result.of(
        Heading.plain("workflow", "uri", "origin", "states", "transitions", "records"),
        rows,
        List.of());
  }

  private Result records(Workflow workflow) {
    List<Row> rows =
        catalog.records(workflow.uri()).stream()
            .map(
                record ->
                    Row.of(
                        record.name(),
                        (long) record.settings().size(),
                        (long) record.trace().steps().size(),
                        record.trace().open(),
                        record.variables()))
            .toList();
    return Result.of(
        Heading.plain("record", "facts", "steps", "open", "variables"), rows, List.of());
  }
}

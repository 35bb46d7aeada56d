package org.wql.engine.query.edit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.ElementNames;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Repository;
import org.wql.engine.catalog.Store;
import org.wql.engine.catalog.WorkflowLocator;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.result.Heading;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;

/** Creates, changes and deletes workflows. */
public final class WorkflowEditor {
  private static final List<Heading> DELETED =
      Heading.plain("workflow", "states", "transitions", "records");

  private final Store store;
  private final Execution execution;
  private final WorkflowLocator locator;

  public WorkflowEditor(Store store, Execution execution) {
    this.store = store;
    this.execution = execution;
    this.locator = new WorkflowLocator(store);
  }

  public Result apply(WorkflowEdit edit) {
    if (edit instanceof WorkflowEdit.Create create) {
      return create(create);
    } else if (edit instanceof WorkflowEdit.Delete delete) {
      return delete.ifExists() && existing(delete.workflow()).isEmpty()
          ? Result.of(DELETED, List.of(), List.of())
          : delete(ElementNames.workflow(store.workflows(), delete.workflow()));
    }
    WorkflowDrafts drafts = new WorkflowDrafts(store);
    Result result = change(edit, drafts);
    drafts.save();
    return result;
  }

  private Result change(WorkflowEdit edit, WorkflowDrafts drafts) {
    if (edit instanceof WorkflowEdit.Add add) {
      return new Addition(drafts.of(locator.named(add.workflow())), execution.watchdog())
          .apply(add);
    } else if (edit instanceof WorkflowEdit.SetParent set) {
      return new Reparenting(store, drafts, execution.limits()).apply(set);
    } else if (edit instanceof WorkflowEdit.SetValues set) {
      return new Assignments(locator, drafts).apply(set);
    } else if (edit instanceof WorkflowEdit.StoreFacts alter) {
      return new Assignments(locator, drafts).apply(alter);
    } else if (edit instanceof WorkflowEdit.DeleteResource delete) {
      return LoadDeletions.resource(drafts.of(locator.named(delete.workflow())), delete.resource());
    } else if (edit instanceof WorkflowEdit.DeleteArrivals delete) {
      return LoadDeletions.arrivals(drafts.of(locator.named(delete.workflow())), delete);
    }
    Deletions deletions = new Deletions(locator, drafts);
    if (edit instanceof WorkflowEdit.DeleteState delete) {
      return deletions.state(delete.state());
    } else if (edit instanceof WorkflowEdit.DeleteEdge delete) {
      return deletions.edge(delete);
    } else if (edit instanceof WorkflowEdit.DeleteValue delete) {
      return deletions.value(delete);
    }
    return deletions.probability((WorkflowEdit.DeleteProbability) edit);
  }

  private Result create(WorkflowEdit.Create edit) {
    Ref ref = edit.id();
    String name = edit.name() == null && ref.kind() == Ref.RefKind.NAME ? ref.text() : edit.name();
    Optional<String> replaced =
        edit.orReplace() ? existing(ref).map(WorkflowName::uri) : Optional.empty();
    WorkflowName id = new WorkflowName(replaced.orElseGet(() -> UriGenerator.workflow(ref)), name);
    List<String> warnings = new ArrayList<>();
    for (WorkflowName other : store.workflows()) {
      if (edit.orReplace() && other.uri().equals(id.uri())) {
        continue;
      }
      boolean sameName = other.label().equals(id.label());
      if (other.uri().equals(id.uri()) || (sameName && ref.kind() != Ref.RefKind.URI)) {
        throw new WqlException(
            ErrorCode.DUPLICATE_NAME,
            ref.place(),
            "The workflow \"%s\" already exists, as <%s>.".formatted(other.label(), other.uri()));
      } else if (sameName) {
        warnings.add(
            "<%s> is also named \"%s\", so statements must name either by its URI."
                .formatted(other.uri(), id.label()));
      }
    }
    store.save(new Workflow(id, Workflow.Origin.DRAWN, List.of(), List.of(), Map.of()));
    return new EditReport().with("workflow", id.label()).with("uri", id.uri()).result(warnings);
  }

  private Optional<WorkflowName> existing(Ref ref) {
    try {
      return Optional.of(ElementNames.workflow(store.workflows(), ref));
    } catch (WqlException e) {
      if (e.code() != ErrorCode.UNKNOWN_NAME) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private Result delete(WorkflowName id) {
    Optional<Workflow> workflow = readable(id);
    long records = Repository.of(store).recordCount(id.uri());
    store.delete(id.uri());
    return Result.of(
        DELETED,
        List.of(
            Row.of(
                id.label(),
                workflow.map(each -> (long) each.states().size()).orElse(null),
                workflow.map(each -> (long) each.transitions().size()).orElse(null),
                records)),
        workflow.isPresent()
            ? List.of()
            : List.of("The workflow was damaged, so its elements were not counted."));
  }

  /** A workflow that was damaged with Cypher must still be deletable. */
  private Optional<Workflow> readable(WorkflowName id) {
    try {
      return Optional.of(store.lock(id.uri()));
    } catch (WqlException damaged) {
      return Optional.empty();
    }
  }
}

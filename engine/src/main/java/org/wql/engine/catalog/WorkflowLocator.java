package org.wql.engine.catalog;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.RecordRef;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Subject;

/** Finds the workflow of a record or element where a statement does not name it. */
public final class WorkflowLocator {
  private final Catalog catalog;

  public WorkflowLocator(Catalog catalog) {
    this.catalog = catalog;
  }

  /** The URI of a record's workflow. */
  public String workflowOf(RecordRef record) {
    if (record.workflow() != null) {
      return named(record.workflow());
    }
    Ref name = record.name();
    List<WorkflowName> holders =
        catalog.workflows().stream()
            .filter(id -> catalog.record(id.uri(), name.text()).isPresent())
            .toList();
    return only(
        holders, "record", name, id -> catalog.records(id.uri()).stream().map(CaseRecord::name));
  }

  public String named(Ref workflow) {
    return ElementNames.workflow(catalog.workflows(), workflow).uri();
  }

  public String workflowOf(Subject subject, @Nullable Ref workflow, SourcePosition place) {
    if (workflow != null) {
      return named(workflow);
    } else if (subject instanceof Subject.Edge edge) {
      List<WorkflowName> both = holders(List.of(edge.source(), edge.target()));
      return both.size() == 1 ? both.get(0).uri() : workflowOf(edge.source());
    } else if (subject instanceof Subject.Named named) {
      return workflowOf(named.ref());
    } else if (subject instanceof Subject.EveryEdge every) {
      Ref end = every.source() != null ? every.source() : every.target();
      if (end != null) {
        return workflowOf(end);
      }
    }
    throw new WqlException(
        ErrorCode.AMBIGUOUS_NAME, place, "* needs its workflow here: write * OF \"name\".");
  }

  public String workflowOf(Ref element) {
    return only(
        holders(List.of(element)),
        "state",
        element,
        id ->
            catalog.workflow(id.uri()).states().stream()
                .map(state -> element.kind() == Ref.RefKind.URI ? state.uri() : state.label()));
  }

  /** The workflows that have all of these elements. */
  public List<WorkflowName> holders(List<Ref> elements) {
    return catalog.workflows().stream()
        .filter(id -> elements.stream().allMatch(ref -> holds(catalog.workflow(id.uri()), ref)))
        .toList();
  }

  private static boolean holds(Workflow workflow, Ref ref) {
    if (ref.kind() == Ref.RefKind.URI) {
      return workflow.element(ref.text()) != null;
    }
    return !ElementNames.of(workflow).findStates(ref).isEmpty()
        || workflow.transitions().stream()
            .anyMatch(
                transition ->
                    ref.text().equals(transition.name())
                        || ref.text().equals(Uris.localName(transition.uri())));
  }

  private String only(
      List<WorkflowName> holders,
      String kind,
      Ref ref,
      Function<WorkflowName, Stream<String>> known) {
    if (holders.isEmpty()) {
      List<String> names = catalog.workflows().stream().flatMap(known).toList();
      throw new WqlException(
          ErrorCode.UNKNOWN_NAME,
          ref.place(),
          "No workflow has a %s %s.%s"
              .formatted(kind, ref.shown(), Suggestions.nearest(ref.text(), names)));
    }
    if (holders.size() > 1) {
      throw new WqlException(
          ErrorCode.AMBIGUOUS_NAME,
          ref.place(),
          "Several workflows have a %s %s. Add OF and one of these: %s."
              .formatted(
                  kind,
                  ref.shown(),
                  holders.stream()
                      .map(id -> "<" + id.uri() + ">")
                      .sorted()
                      .collect(Collectors.joining(", "))));
    }
    return holders.get(0).uri();
  }
}

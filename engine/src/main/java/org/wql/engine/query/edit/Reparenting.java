package org.wql.engine.query.edit;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Limits;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.WorkflowLocator;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.WorkflowEdit;
import org.wql.engine.plan.WorkflowEdit.Located;
import org.wql.engine.result.Result;

/** {@code SET … AS PARENT FOR}. */
final class Reparenting {
  private final Catalog catalog;
  private final WorkflowLocator locator;
  private final WorkflowDrafts drafts;
  private final Limits limits;
  private final Set<List<String>> moved = new HashSet<>();

  Reparenting(Catalog catalog, WorkflowDrafts drafts, Limits limits) {
    this.catalog = catalog;
    this.locator = new WorkflowLocator(catalog);
    this.drafts = drafts;
    this.limits = limits;
  }

  Result apply(WorkflowEdit.SetParent edit) {
    Located parent = edit.parent();
    if (parent == null) {
      moveToTop(edit.children());
    } else if (isWorkflow(parent)) {
      move(edit.children(), drafts.of(locator.named(parent.state())), null);
    } else {
      WorkflowDraft draft = drafts.of(workflowOf(parent, edit.children()));
      State holder = draft.names().state(parent.state());
      if (!holder.type().holdsStates()) {
        throw invalid(
            parent.state(),
            "%s is a %s state. Only a Composite or a Region can be a parent."
                .formatted(parent.state().shown(), holder.type().label()));
      }
      move(edit.children(), draft, holder);
      checkDepth(draft.workflow(), parent.state());
    }
    return new EditReport().with("states", moved.size()).result();
  }

  private boolean isWorkflow(Located parent) {
    Ref ref = parent.state();
    return parent.workflow() == null
        && catalog.workflows().stream()
            .flatMap(id -> Stream.of(id.uri(), id.label(), Uris.localName(id.uri())))
            .anyMatch(ref.text()::equals)
        && locator.holders(List.of(ref)).isEmpty();
  }

  /** Where several workflows have the state, the others in the statement may settle it. */
  private String workflowOf(Located state, List<Located> others) {
    if (state.workflow() != null) {
      return locator.named(state.workflow());
    }
    return common(Stream.concat(Stream.of(state), others.stream()).toList())
        .orElseGet(() -> locator.workflowOf(state.state()));
  }

  private Optional<String> common(List<Located> states) {
    List<WorkflowName> holders = locator.holders(states.stream().map(Located::state).toList());
    return holders.size() == 1 ? Optional.of(holders.get(0).uri()) : Optional.empty();
  }

  private void moveToTop(List<Located> children) {
    Optional<String> common = common(children);
    for (Located child : children) {
      String workflow =
          child.workflow() == null && common.isPresent()
              ? common.get()
              : workflowOf(child, List.of());
      move(List.of(child), drafts.of(workflow), null);
    }
  }

  private void move(List<Located> children, WorkflowDraft draft, @Nullable State parent) {
    for (Located child : children) {
      Ref ref = child.state();
      if (child.workflow() != null
          && !locator.named(child.workflow()).equals(draft.original().uri())) {
        throw invalid(ref, ref.shown() + " and its parent are in different workflows.");
      }
      for (State state : draft.names().states(ref)) {
        if (parent != null) {
          checkNesting(draft, state, parent, ref);
        }
        draft.put(state.withParent(parent == null ? null : parent.uri()));
        moved.add(List.of(draft.original().uri(), state.uri()));
      }
    }
  }

  private void checkNesting(WorkflowDraft draft, State child, State parent, Ref ref) {
    if (child.type() == StateType.REGION && parent.type() == StateType.REGION) {
      throw invalid(ref, "The region " + ref.shown() + " needs a Composite as its parent.");
    }
    String above = parent.uri();
    for (int depth = 0; above != null && depth <= limits.nesting(); depth++) {
      if (above.equals(child.uri())) {
        throw invalid(ref, ref.shown() + " would lie inside itself.");
      }
      above = draft.state(above).parent();
    }
  }

  private void checkDepth(Workflow workflow, Ref parent) {
    List<State> level = workflow.children(null);
    for (int depth = 0; !level.isEmpty(); depth++) {
      if (depth > limits.nesting()) {
        throw new WqlException(
            ErrorCode.LIMIT,
            parent.place(),
            "This is past the limit on nesting, "
                + limits.nesting()
                + " levels of composites (dbms.wql.limits.nesting).");
      }
      level = level.stream().flatMap(state -> workflow.children(state.uri()).stream()).toList();
    }
  }

  private static WqlException invalid(Ref ref, String message) {
    return new WqlException(ErrorCode.INVALID_MODEL, ref.place(), message);
  }
}

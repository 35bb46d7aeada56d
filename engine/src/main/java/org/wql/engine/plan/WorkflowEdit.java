package org.wql.engine.plan;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.SourcePosition;
import org.wql.engine.model.Measure;
import org.wql.engine.model.StateType;

/** A statement that changes workflows. Where it names none, its elements tell which is meant. */
public sealed interface WorkflowEdit extends Statement {
  @Override
  default boolean writes() {
    return true;
  }

  /** A workflow that is replaced loses its states and transitions, and keeps its records. */
  record Create(Ref id, @Nullable String name, boolean orReplace) implements WorkflowEdit {}

  record Add(Ref workflow, List<NewState> states, List<NewEdge> edges) implements WorkflowEdit {}

  /** A null parent is the top level. */
  record SetParent(@Nullable Located parent, List<Located> children) implements WorkflowEdit {}

  record SetValues(List<Assignment> assignments) implements WorkflowEdit {}

  /** {@code ALTER WORKFLOW}. */
  record StoreFacts(Ref workflow, List<Fact> facts) implements WorkflowEdit {}

  record DeleteResource(Ref resource, Ref workflow) implements WorkflowEdit {}

  /** Without a name, all streams go. */
  record DeleteArrivals(@Nullable Ref stream, Ref workflow) implements WorkflowEdit {}

  record Delete(Ref workflow, boolean ifExists) implements WorkflowEdit {}

  record DeleteState(Located state) implements WorkflowEdit {}

  /** With a guard, only the transitions that have it go. */
  record DeleteEdge(Subject.Edge edge, @Nullable String guard, @Nullable Ref workflow)
      implements WorkflowEdit {}

  record DeleteValue(Measure measure, Subject subject, @Nullable Ref workflow)
      implements WorkflowEdit {}

  record DeleteProbability(Subject subject, @Nullable Ref workflow) implements WorkflowEdit {}

  record NewState(StateType type, Ref id, @Nullable String name) {}

  record NewEdge(Ref source, Ref target, @Nullable String guard, @Nullable Weight weight) {}

  /** A probability as written. Whether a bare number is a percentage depends on its neighbours. */
  record Weight(BigDecimal number, boolean percent, SourcePosition place) {}

  record Located(Ref state, @Nullable Ref workflow) {}

  /** The fact is an amount, a scale or a probability of the subject. */
  record Assignment(Subject subject, Fact fact, @Nullable Ref workflow) {}
}

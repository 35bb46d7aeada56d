package org.wql.procedures.graph;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Element;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.State;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;

/**
 * Writes the difference between two versions of a workflow. What did not change is not touched, so
 * other people's properties and relationships on our nodes survive.
 */
final class WorkflowWriter {
  private final Transaction transaction;
  private final Watchdog watchdog;
  private final Workflow before;
  private final Workflow after;
  private final Node top;
  private final Map<String, String> entities;
  private final Map<String, String> containments;

  WorkflowWriter(
      Transaction transaction, StoredWorkflow stored, Workflow after, Watchdog watchdog) {
    this.transaction = transaction;
    this.watchdog = watchdog;
    this.before = stored.workflow();
    this.after = after;
    top = transaction.getNodeByElementId(stored.node());
    entities = new HashMap<>(stored.entities());
    containments = new HashMap<>(stored.containments());
  }

  /** Gives a workflow's node the workflow's own properties, and takes away all its states. */
  static StoredWorkflow clear(Node top, Workflow workflow, Watchdog watchdog) {
    WorkflowMembers.states(top, watchdog).forEach(WorkflowMembers::delete);
    WorkflowMembers.load(top).forEach(WorkflowMembers::delete);
    top.removeProperty(LoadProperties.TIMEZONE);
    ElementProperties.update(top, Map.of(), ElementProperties.of(workflow));
    return new StoredWorkflow(
        workflow.with(List.of(), List.of()).withLoad(LoadModel.NONE),
        top.getElementId(),
        Map.of(),
        Map.of());
  }

  StoredWorkflow write() {
    ElementProperties.update(top, ElementProperties.of(before), ElementProperties.of(after));
    for (Transition old : before.transitions()) {
      if (!(after.element(old.uri()) instanceof Transition kept && hasSameEnds(old, kept))) {
        relationship(entities.remove(old.uri())).delete();
      }
    }
    for (State old : before.states()) {
      if (!(after.element(old.uri()) instanceof State kept
          && Objects.equals(old.parent(), kept.parent()))) {
        relationship(containments.remove(old.uri())).delete();
      }
    }
    for (State old : before.states()) {
      if (!(after.element(old.uri()) instanceof State)) {
        WorkflowMembers.delete(node(old.uri()));
        entities.remove(old.uri());
      }
    }
    after.states().forEach(this::write);
    after.states().forEach(this::contain);
    after.transitions().forEach(this::write);
    new LoadWriter(transaction, top, this::node, watchdog).write(before.load(), after);
    return new StoredWorkflow(after, top.getElementId(), entities, containments);
  }

  private static boolean hasSameEnds(Transition first, Transition second) {
    return first.source().equals(second.source()) && first.target().equals(second.target());
  }

  private void write(State state) {
    watchdog.check();
    if (!(before.element(state.uri()) instanceof State old)) {
      Node node =
          transaction.createNode(
              GraphSchema.WQL, GraphSchema.STATE, GraphSchema.label(state.type()));
      ElementProperties.update(node, Map.of(), ElementProperties.of(state));
      entities.put(state.uri(), node.getElementId());
    } else if (!old.equals(state)) {
      Node node = node(state.uri());
      if (old.type() != state.type()) {
        node.removeLabel(GraphSchema.label(old.type()));
        node.addLabel(GraphSchema.label(state.type()));
      }
      ElementProperties.update(node, ElementProperties.of(old), ElementProperties.of(state));
    }
  }

  private void contain(State state) {
    watchdog.check();
    if (!containments.containsKey(state.uri())) {
      Node parent = state.parent() == null ? top : node(state.parent());
      containments.put(
          state.uri(),
          parent.createRelationshipTo(node(state.uri()), GraphSchema.CONTAINS).getElementId());
    }
  }

  private void write(Transition transition) {
    watchdog.check();
    String id = entities.get(transition.uri());
    Element old = before.element(transition.uri());
    if (id == null || old == null) {
      Relationship created =
          node(transition.source())
              .createRelationshipTo(node(transition.target()), GraphSchema.TRANSITION);
      ElementProperties.update(created, Map.of(), ElementProperties.of(transition));
      entities.put(transition.uri(), created.getElementId());
    } else if (!old.equals(transition)) {
      ElementProperties.update(
          relationship(id), ElementProperties.of(old), ElementProperties.of(transition));
    }
  }

  private Node node(String state) {
    return transaction.getNodeByElementId(requireNonNull(entities.get(state)));
  }

  private Relationship relationship(@Nullable String id) {
    return transaction.getRelationshipByElementId(requireNonNull(id));
  }
}

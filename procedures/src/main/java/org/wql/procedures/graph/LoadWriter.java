package org.wql.procedures.graph;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;

/** Writes the difference between two versions of a workflow's resources, needs and arrivals. */
final class LoadWriter {
  private final Transaction transaction;
  private final Node top;
  private final Function<String, Node> states;
  private final Watchdog watchdog;

  LoadWriter(Transaction transaction, Node top, Function<String, Node> states, Watchdog watchdog) {
    this.transaction = transaction;
    this.top = top;
    this.states = states;
    this.watchdog = watchdog;
  }

  void write(LoadModel before, Workflow workflow) {
    LoadModel after = workflow.load();
    if (before.equals(after)) {
      return;
    }
    ElementProperties.update(top, zone(before), zone(after));
    Map<String, Node> pools =
        nodes(GraphSchema.POOL, before.resources(), after.resources(), LoadProperties::of);
    nodes(GraphSchema.ARRIVALS, before.arrivals(), after.arrivals(), LoadProperties::of);
    nodes(GraphSchema.DRAWN_VARIABLE, before.variables(), after.variables(), LoadProperties::of);
    for (State state : workflow.states()) {
      Need old = before.needs().get(state.uri());
      Need need = after.needs().get(state.uri());
      if (!Objects.equals(old, need)) {
        watchdog.check();
        Node node = states.apply(state.uri());
        ElementProperties.update(node, pay(old), pay(need));
        if (old == null
            || need == null
            || !old.alternatives().equals(need.alternatives())
            || !old.times().equals(need.times())) {
          WorkflowMembers.relationships(node, Direction.OUTGOING, GraphSchema.NEEDS).stream()
              .filter(claim -> WorkflowMembers.is(claim.getEndNode(), GraphSchema.POOL))
              .forEach(Relationship::delete);
          if (need != null) {
            claim(node, need, pools);
          }
        }
      }
    }
  }

  private static Map<String, Object> zone(LoadModel load) {
    return load.zone().equals(LoadModel.UTC)
        ? Map.of()
        : Map.of(LoadProperties.TIMEZONE, load.zone().getId());
  }

  private static Map<String, Object> pay(@Nullable Need need) {
    Map<String, Object> properties = new HashMap<>();
    if (need != null && need.payFactor() != 1) {
      properties.put(LoadProperties.PAY_FACTOR, need.payFactor());
    }
    if (need != null && need.importedPayReplaced()) {
      properties.put(LoadProperties.PAY_REPLACED, true);
    }
    return properties;
  }

  /** Brings the nodes of one kind up to date, and returns them by name. */
  private <T> Map<String, Node> nodes(
      Label label, List<T> before, List<T> after, Function<T, Map<String, Object>> stored) {
    Map<String, Map<String, Object>> old = new HashMap<>();
    before.stream()
        .map(stored)
        .forEach(properties -> old.put(LoadProperties.name(properties), properties));
    Map<String, Node> found = new HashMap<>();
    WorkflowMembers.load(top).stream()
        .filter(node -> node.hasLabel(label))
        .forEach(
            node -> found.put(LoadProperties.name(node.getProperties(GraphSchema.NAME)), node));
    Map<String, Node> kept = new HashMap<>();
    for (T item : after) {
      watchdog.check();
      Map<String, Object> properties = stored.apply(item);
      String name = LoadProperties.name(properties);
      Node node = found.remove(name);
      if (node == null) {
        node = transaction.createNode(GraphSchema.WQL, label);
        top.createRelationshipTo(node, GraphSchema.HAS);
        old.remove(name);
      }
      ElementProperties.update(node, old.getOrDefault(name, Map.of()), properties);
      kept.put(name, node);
    }
    found.values().forEach(WorkflowMembers::delete);
    return kept;
  }

  private static void claim(Node state, Need need, Map<String, Node> pools) {
    for (int alternative = 0; alternative < need.alternatives().size(); alternative++) {
      List<Need.Claim> claims = need.alternatives().get(alternative).claims();
      for (int position = 0; position < claims.size(); position++) {
        Need.Claim claim = claims.get(position);
        Relationship needs =
            state.createRelationshipTo(
                requireNonNull(pools.get(claim.resource()), claim.resource()), GraphSchema.NEEDS);
        needs.setProperty(LoadProperties.UNITS, (long) claim.units());
        needs.setProperty(LoadProperties.ALTERNATIVE, alternative + 1L);
        needs.setProperty(LoadProperties.POSITION, position + 1L);
        Value time = need.times().get(claim.resource());
        if (time != null) {
          needs.setProperty(LoadProperties.TIME, ElementProperties.stored(time));
        }
      }
    }
  }
}

package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Reads one workflow. People edit it with Cypher, so whatever is wrong with it is named. */
final class WorkflowLoader {
  /** An element, its element ids, and its share of the indexes that queries build over it. */
  private static final int BYTES_PER_ELEMENT = 600;

  private final Node top;
  private final WorkflowName name;
  private final Watchdog watchdog;
  private final Map<Node, State> states = new LinkedHashMap<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final Map<String, String> entities = new HashMap<>();
  private final Map<String, String> containments = new HashMap<>();

  private WorkflowLoader(Node top, WorkflowName name, Watchdog watchdog) {
    this.top = top;
    this.name = name;
    this.watchdog = watchdog;
  }

  static StoredWorkflow load(Node top, Watchdog watchdog) {
    return new WorkflowLoader(top, name(top), watchdog).load();
  }

  /** What the workflow's own node says of it. */
  static Workflow withoutElements(Node top) {
    Map<String, Object> properties = top.getAllProperties();
    WorkflowName name = name(top);
    return new Workflow(
        name,
        new WorkflowLoader(top, name, Watchdog.NONE).origin(properties),
        List.of(),
        List.of(),
        ElementProperties.attributes(properties));
  }

  static WorkflowName name(Node workflow) {
    Map<String, Object> properties = workflow.getProperties(GraphSchema.URI, GraphSchema.NAME);
    return new WorkflowName(
        uri(workflow, properties), ElementProperties.text(properties, GraphSchema.NAME));
  }

  /** What was created with Cypher and given no URI gets one from its element id. */
  static String uri(Entity entity, Map<String, Object> properties) {
    String uri = ElementProperties.text(properties, GraphSchema.URI);
    if (uri != null) {
      return uri;
    }
    String id = entity.getElementId();
    return "urn:wql:graph#"
        + (entity instanceof Node ? "node" : "transition")
        + id.substring(id.lastIndexOf(':') + 1);
  }

  private StoredWorkflow load() {
    WorkflowMembers.containments(top, watchdog).forEach(this::readState);
    states.forEach(
        (node, state) ->
            WorkflowMembers.relationships(node, Direction.OUTGOING, GraphSchema.TRANSITION)
                .forEach(relationship -> readTransition(state, relationship)));
    Map<String, Object> properties = properties(top);
    Workflow workflow =
        new Workflow(
            name,
            origin(properties),
            states.values(),
            transitions,
            ElementProperties.attributes(properties),
            new LoadReader(this::properties, this::broken).read(top, properties, states));
    return new StoredWorkflow(workflow, top.getElementId(), entities, containments);
  }

  private Map<String, Object> properties(Entity entity) {
    Map<String, Object> properties = entity.getAllProperties();
    watchdog.check();
    watchdog.charge(BYTES_PER_ELEMENT + ElementProperties.bytes(properties));
    return properties;
  }

  private Workflow.Origin origin(Map<String, Object> properties) {
    String origin = ElementProperties.text(properties, ElementProperties.ORIGIN);
    return Arrays.stream(Workflow.Origin.values())
        .filter(known -> known.name().equalsIgnoreCase(origin == null ? "drawn" : origin))
        .findFirst()
        .orElseThrow(
            () -> broken("its node", invalid("Its origin must be drawn, bpmn or discovered.")));
  }

  private void readState(Relationship contains) {
    Node node = contains.getEndNode();
    Map<String, Object> properties = properties(node);
    String uri = uri(node, properties);
    State parent = states.get(contains.getStartNode());
    try {
      State state =
          new State(
              uri,
              ElementProperties.text(properties, GraphSchema.NAME),
              type(node),
              parent == null ? null : parent.uri(),
              ElementProperties.values(properties),
              ElementProperties.attributes(properties));
      if (states.put(node, state) != null) {
        throw invalid("More than one CONTAINS relationship leads to it.");
      }
    } catch (WqlException e) {
      throw broken("the state <" + uri + ">", e);
    }
    entities.put(uri, node.getElementId());
    containments.put(uri, contains.getElementId());
  }

  private static StateType type(Node node) {
    List<StateType> types = new ArrayList<>(1);
    for (Label label : node.getLabels()) {
      for (StateType type : StateType.values()) {
        if (type.label().equals(label.name())) {
          types.add(type);
        }
      }
    }
    if (types.size() > 1) {
      throw invalid(
          "It has both the labels %s and %s."
              .formatted(types.get(0).label(), types.get(1).label()));
    }
    return types.isEmpty() ? StateType.SIMPLE : types.get(0);
  }

  private void readTransition(State source, Relationship relationship) {
    Map<String, Object> properties = properties(relationship);
    String uri = uri(relationship, properties);
    State target = states.get(relationship.getEndNode());
    Object probability = properties.get(ElementProperties.PROBABILITY);
    try {
      if (target == null) {
        throw invalid(
            "It must lead to a node with the labels Wql and State that the workflow CONTAINS.");
      } else if (probability != null && !(probability instanceof Number)) {
        throw new WqlException(ErrorCode.VALUE, "Its probability must be a number.");
      }
      transitions.add(
          new Transition(
              uri,
              ElementProperties.text(properties, GraphSchema.NAME),
              source.uri(),
              target.uri(),
              probability == null ? null : ((Number) probability).doubleValue(),
              ElementProperties.text(properties, ElementProperties.GUARD),
              ElementProperties.values(properties),
              ElementProperties.attributes(properties)));
    } catch (WqlException e) {
      throw broken("the transition <%s> from \"%s\"".formatted(uri, source.label()), e);
    }
    entities.put(uri, relationship.getElementId());
  }

  private static WqlException invalid(String finding) {
    return new WqlException(ErrorCode.INVALID_MODEL, finding);
  }

  private WqlException broken(String element, WqlException cause) {
    return new WqlException(
        cause.code(),
        "The stored graph of \"%s\" is wrong at %s. %s"
            .formatted(name.label(), element, cause.detail()));
  }
}

package org.wql.procedures.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterable;
import org.wql.engine.base.Watchdog;

/**
 * Which nodes belong to a workflow. Relationships alone decide, so Cypher can add and move them.
 */
final class WorkflowMembers {
  private WorkflowMembers() {}

  /** The CONTAINS relationships below a node, parents first. A broken graph may repeat a child. */
  static List<Relationship> containments(Node top, Watchdog watchdog) {
    List<Relationship> found = new ArrayList<>();
    Set<Node> seen = new HashSet<>();
    Deque<Node> open = new ArrayDeque<>(List.of(top));
    while (!open.isEmpty()) {
      watchdog.check();
      for (Relationship contains :
          relationships(open.poll(), Direction.OUTGOING, GraphSchema.CONTAINS)) {
        Node child = contains.getEndNode();
        if (is(child, GraphSchema.STATE)) {
          found.add(contains);
          if (seen.add(child)) {
            open.add(child);
          }
        }
      }
    }
    return found;
  }

  static List<Node> states(Node workflow, Watchdog watchdog) {
    return containments(workflow, watchdog).stream()
        .map(Relationship::getEndNode)
        .distinct()
        .toList();
  }

  static List<Node> records(Node workflow) {
    return pointingAt(workflow, GraphSchema.OF, GraphSchema.RECORD);
  }

  /** Reads as far as it is asked to. Cypher may have tied a record to its workflow twice. */
  static Stream<Node> eachRecord(Node workflow) {
    ResourceIterable<Relationship> all =
        workflow.getRelationships(Direction.INCOMING, GraphSchema.OF);
    return all.stream()
        .onClose(all::close)
        .filter(of -> is(of.getStartNode(), GraphSchema.RECORD) && isFirstBetweenItsEnds(of))
        .map(Relationship::getStartNode);
  }

  private static boolean isFirstBetweenItsEnds(Relationship of) {
    Node record = of.getStartNode();
    return record.getDegree() == 1
        || relationships(record, Direction.OUTGOING, GraphSchema.OF).stream()
            .filter(other -> other.getEndNode().equals(of.getEndNode()))
            .findFirst()
            .equals(Optional.of(of));
  }

  static List<Node> resources(Node owner) {
    return pointingAt(owner, GraphSchema.BESIDE, GraphSchema.RESOURCE);
  }

  /** Its resources, streams of arrivals and drawn variables. */
  static List<Node> load(Node workflow) {
    return relationships(workflow, Direction.OUTGOING, GraphSchema.HAS).stream()
        .map(Relationship::getEndNode)
        .filter(WorkflowMembers::isLoad)
        .distinct()
        .toList();
  }

  static boolean isLoad(Node node) {
    return is(node, GraphSchema.POOL)
        || is(node, GraphSchema.ARRIVALS)
        || is(node, GraphSchema.DRAWN_VARIABLE);
  }

  static List<Node> pointingAt(Node target, RelationshipType type, Label label) {
    return relationships(target, Direction.INCOMING, type).stream()
        .map(Relationship::getStartNode)
        .filter(node -> is(node, label))
        .distinct()
        .toList();
  }

  static List<Relationship> relationships(Node node, Direction direction, RelationshipType type) {
    List<Relationship> found = new ArrayList<>();
    try (ResourceIterable<Relationship> all = node.getRelationships(direction, type)) {
      all.forEach(found::add);
    }
    return found;
  }

  static boolean is(Node node, Label label) {
    return node.hasLabel(GraphSchema.WQL) && node.hasLabel(label);
  }

  static void delete(Node node) {
    try (ResourceIterable<Relationship> all = node.getRelationships()) {
      all.stream().toList().forEach(Relationship::delete);
    }
    node.delete();
  }
}

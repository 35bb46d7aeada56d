package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.ResourceIterable;

/** Moves a workflow from node to node, so that all its records come or go in one small commit. */
final class UnlistedNodes {
  private UnlistedNodes() {}

  /**
   * Gives an unlisted node all that a workflow's node has, but for its records.
   *
   * @param copies the copy of each record whose other relationships are to move too
   */
  static void takeOver(Node workflow, Node successor, Map<Node, Node> copies) {
    Map<Node, Node> moves = new HashMap<>(copies);
    moves.put(workflow, successor);
    Set<Relationship> links = new LinkedHashSet<>();
    moves.keySet().forEach(node -> links.addAll(linksOf(node, workflow)));
    for (Relationship link : links) {
      Relationship moved =
          moves
              .getOrDefault(link.getStartNode(), link.getStartNode())
              .createRelationshipTo(
                  moves.getOrDefault(link.getEndNode(), link.getEndNode()), link.getType());
      link.getAllProperties().forEach(moved::setProperty);
      link.delete();
    }
    Map<String, Object> properties = workflow.getAllProperties();
    List<Label> labels = labels(workflow);
    discard(workflow);
    successor.removeLabel(GraphSchema.UNLISTED);
    labels.forEach(successor::addLabel);
    properties.forEach(successor::setProperty);
  }

  /** Leaves nothing of a workflow's node but its records, for {@link BatchTransactions#cleanUp}. */
  static void discard(Node workflow) {
    linksOf(workflow, workflow).forEach(Relationship::delete);
    if (!workflow.hasRelationship()) {
      workflow.delete();
      return;
    }
    workflow.getAllProperties().keySet().forEach(workflow::removeProperty);
    labels(workflow).forEach(workflow::removeLabel);
    workflow.addLabel(GraphSchema.UNLISTED);
  }

  static List<Label> labels(Node node) {
    List<Label> labels = new ArrayList<>();
    node.getLabels().forEach(labels::add);
    return labels;
  }

  /** A node's relationships, other than those that make records the workflow's. */
  private static List<Relationship> linksOf(Node node, Node workflow) {
    try (ResourceIterable<Relationship> all = node.getRelationships()) {
      return all.stream()
          .filter(
              link ->
                  !(link.isType(GraphSchema.OF)
                      && link.getEndNode().equals(workflow)
                      && WorkflowMembers.is(link.getStartNode(), GraphSchema.RECORD)))
          .toList();
    }
  }
}

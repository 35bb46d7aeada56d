package org.wql.procedures.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;
import org.wql.procedures.cache.CacheScope;

/** Works out what a transaction changes of ours, whether WQL or plain Cypher made the change. */
public final class ChangedScopes {
  private static final Set<String> LISTED =
      Set.of(GraphSchema.URI, GraphSchema.NAME, GraphSchema.FORMAT);

  private final TransactionData data;
  private final Set<CacheScope> areas = new HashSet<>();
  private final Set<Node> created = new HashSet<>();
  private final Set<Node> recordsChanged = new HashSet<>();
  private final Set<Node> placed = new HashSet<>();

  private ChangedScopes(TransactionData data) {
    this.data = data;
  }

  /** To be called before the commit, while the changed nodes can still be read. */
  public static Set<CacheScope> of(TransactionData data) {
    ChangedScopes changed = new ChangedScopes(data);
    changed.labels();
    data.createdRelationships().forEach(changed::relationship);
    data.deletedRelationships().forEach(changed::relationship);
    data.assignedRelationshipProperties().forEach(entry -> changed.relationship(entry.entity()));
    data.removedRelationshipProperties().forEach(entry -> changed.relationship(entry.entity()));
    data.assignedNodeProperties().forEach(changed::property);
    data.removedNodeProperties().forEach(changed::property);
    return changed.areas;
  }

  /** Other new and deleted nodes show in the relationships that tie them to a workflow. */
  private void labels() {
    Set<Node> madeOurs = new HashSet<>();
    for (LabelEntry added : data.assignedLabels()) {
      if (is(added, GraphSchema.WQL)) {
        madeOurs.add(added.node());
      }
    }
    for (Node node : data.createdNodes()) {
      if (madeOurs.remove(node)) {
        created.add(node);
      }
    }
    for (LabelEntry added : data.assignedLabels()) {
      if (created.contains(added.node())) {
        if (isOwner(added)) {
          owner(added.node());
        }
      } else if (added.node().hasLabel(GraphSchema.WQL)) {
        areas.add(CacheScope.EVERYTHING);
      }
    }
    for (LabelEntry removed : data.removedLabels()) {
      if (!data.isDeleted(removed.node())) {
        if (is(removed, GraphSchema.WQL) || removed.node().hasLabel(GraphSchema.WQL)) {
          areas.add(CacheScope.EVERYTHING);
        }
      } else if (isOwner(removed)) {
        owner(removed.node());
      }
    }
  }

  private static boolean is(LabelEntry entry, Label label) {
    return entry.label().name().equals(label.name());
  }

  private static boolean isOwner(LabelEntry entry) {
    return is(entry, GraphSchema.WORKFLOW) || is(entry, GraphSchema.ONTOLOGY);
  }

  private static boolean isOwner(Node node) {
    return node.hasLabel(GraphSchema.WORKFLOW) || node.hasLabel(GraphSchema.ONTOLOGY);
  }

  private void owner(Node node) {
    String id = node.getElementId();
    areas.addAll(
        List.of(
            CacheScope.DIRECTORY,
            CacheScope.ALL_MODELS,
            CacheScope.model(id),
            CacheScope.records(id)));
  }

  private void relationship(Relationship relationship) {
    String type = relationship.getType().name();
    if (type.equals(GraphSchema.OF.name())) {
      records(relationship.getEndNode());
    } else if (type.equals(GraphSchema.BESIDE.name())) {
      model(relationship.getEndNode());
    } else if (type.equals(GraphSchema.CONTAINS.name())
        || type.equals(GraphSchema.TRANSITION.name())
        || type.equals(GraphSchema.HAS.name())
        || type.equals(GraphSchema.NEEDS.name())
        || type.equals(GraphSchema.RDF.name())) {
      model(relationship.getStartNode());
    }
  }

  private void property(PropertyEntry<Node> entry) {
    Node node = entry.entity();
    if (created.contains(node) || !isOurs(node)) {
      return;
    } else if (node.hasLabel(GraphSchema.RECORD)) {
      WorkflowMembers.relationships(node, Direction.OUTGOING, GraphSchema.OF)
          .forEach(this::relationship);
      return;
    } else if (LISTED.contains(entry.key()) && isOwner(node)) {
      areas.add(CacheScope.DIRECTORY);
    }
    model(node);
  }

  private void records(Node workflow) {
    if (!recordsChanged.contains(workflow) && isOurs(workflow)) {
      recordsChanged.add(workflow);
      areas.add(CacheScope.records(workflow.getElementId()));
      if (OutdatedWorkflows.isMarked(workflow)) {
        areas.add(CacheScope.ALL_MODELS);
      }
    }
  }

  /** Climbs from a state or a resource to its workflow. */
  private void model(Node changed) {
    Deque<Node> open = new ArrayDeque<>(List.of(changed));
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (!isOurs(node) || !placed.add(node)) {
        continue;
      } else if (isOwner(node)) {
        areas.addAll(List.of(CacheScope.ALL_MODELS, CacheScope.model(node.getElementId())));
        continue;
      }
      List<Node> above =
          node.hasLabel(GraphSchema.RESOURCE)
              ? neighbours(node, Direction.OUTGOING, GraphSchema.BESIDE)
              : neighbours(
                  node,
                  Direction.INCOMING,
                  WorkflowMembers.isLoad(node) ? GraphSchema.HAS : GraphSchema.CONTAINS);
      if (above.isEmpty()) {
        // Another commit may be moving it just now.
        areas.add(CacheScope.EVERYTHING);
      }
      open.addAll(above);
    }
  }

  private static List<Node> neighbours(Node node, Direction direction, RelationshipType type) {
    return WorkflowMembers.relationships(node, direction, type).stream()
        .map(relationship -> relationship.getOtherNode(node))
        .toList();
  }

  private boolean isOurs(Node node) {
    return !data.isDeleted(node) && node.hasLabel(GraphSchema.WQL);
  }
}

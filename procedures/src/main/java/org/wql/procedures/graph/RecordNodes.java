package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.CaseRecord;
import org.wql.engine.model.Uris;

/** Reads and writes the records of one workflow. */
final class RecordNodes {
  /** From this many records on, one pass over all is quicker than asking the index for each. */
  private static final int MOST_LOOKUPS = 100;

  private final Transaction transaction;
  private final Node workflow;
  private final Watchdog watchdog;

  RecordNodes(Transaction transaction, Node workflow, Watchdog watchdog) {
    this.transaction = transaction;
    this.workflow = workflow;
    this.watchdog = watchdog;
  }

  /** Ordered by name. */
  List<CaseRecord> all() {
    RecordProperties reader = new RecordProperties();
    List<CaseRecord> records = new ArrayList<>();
    WorkflowMembers.records(workflow).forEach(node -> records.add(read(node, reader)));
    records.sort(Comparator.comparing(CaseRecord::name, Uris.ORDER));
    return List.copyOf(records);
  }

  /** The record of this name, or none. */
  List<CaseRecord> named(String name) {
    return find(name).stream().map(node -> read(node, new RecordProperties())).toList();
  }

  private CaseRecord read(Node node, RecordProperties reader) {
    watchdog.check();
    CaseRecord record = reader.read(node.getAllProperties());
    watchdog.charge(reader.bytes(record));
    return record;
  }

  void save(List<CaseRecord> records) {
    Map<Object, Node> existing = new HashMap<>();
    boolean scanned = records.size() > MOST_LOOKUPS;
    if (scanned) {
      WorkflowMembers.records(workflow)
          .forEach(node -> existing.put(node.getProperty(GraphSchema.NAME, ""), node));
    }
    for (CaseRecord record : records) {
      watchdog.check();
      Node node = scanned ? existing.get(record.name()) : find(record.name()).orElse(null);
      Map<String, Object> before = new HashMap<>();
      if (node == null) {
        node = transaction.createNode(GraphSchema.WQL, GraphSchema.RECORD);
        node.createRelationshipTo(workflow, GraphSchema.OF);
      } else {
        before.putAll(node.getAllProperties());
        before.keySet().removeIf(key -> !RecordProperties.isOurs(key));
      }
      ElementProperties.update(node, before, RecordProperties.of(record));
    }
  }

  Optional<Node> find(String name) {
    try (ResourceIterator<Node> namesakes =
        transaction.findNodes(GraphSchema.WQL, GraphSchema.NAME, name)) {
      return namesakes.stream().filter(this::isRecordOfWorkflow).findFirst();
    }
  }

  private boolean isRecordOfWorkflow(Node node) {
    return node.hasLabel(GraphSchema.RECORD)
        && WorkflowMembers.relationships(node, Direction.OUTGOING, GraphSchema.OF).stream()
            .anyMatch(of -> of.getEndNode().equals(workflow));
  }
}

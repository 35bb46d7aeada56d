package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

  /** Records share their texts in groups of this many, where they are not all held. */
  private static final int SHARING_RECORDS = 5000;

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

  Stream<Node> nodes() {
    return WorkflowMembers.eachRecord(workflow);
  }

  /** In any order. None is held, so none is charged. */
  Iterable<CaseRecord> each() {
    return () ->
        new Iterator<>() {
          private final Iterator<Node> nodes = nodes().iterator();
          private RecordProperties reader = new RecordProperties();
          private long read;

          @Override
          public boolean hasNext() {
            return nodes.hasNext();
          }

          @Override
          public CaseRecord next() {
            if (++read % SHARING_RECORDS == 0) {
              reader = new RecordProperties();
            }
            return reader.read(nodes.next().getAllProperties());
          }
        };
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
      Node node = scanned ? existing.get(record.name()) : find(record.name()).orElse(null);
      Map<String, Object> properties = RecordProperties.of(record);
      if (node != null) {
        RecordProperties.keepEvents(node.getAllProperties(), properties);
      }
      write(node, properties);
    }
  }

  /** Gives a record's node these properties, or else a new one. */
  void write(@Nullable Node node, Map<String, Object> properties) {
    watchdog.check();
    if (node == null) {
      properties.forEach(create(transaction, workflow)::setProperty);
      return;
    }
    Map<String, Object> before = new HashMap<>(node.getAllProperties());
    before.keySet().removeIf(key -> !RecordProperties.isOurs(key));
    ElementProperties.update(node, before, properties);
  }

  static Node create(Transaction transaction, Node owner) {
    Node node = transaction.createNode(GraphSchema.WQL, GraphSchema.RECORD);
    node.createRelationshipTo(owner, GraphSchema.OF);
    return node;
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

package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.WorkflowName;

/** Which workflows are stored, and where. */
final class WorkflowDirectory {
  private static final int BYTES_PER_WORKFLOW = 500;

  private record Entry(WorkflowName name, String node) {}

  private final SortedMap<String, Entry> byUri = new TreeMap<>();
  private final Map<String, String> nodes = new HashMap<>();
  private final Map<String, List<WorkflowName>> byLabel = new HashMap<>();
  private final List<String> ontologies = new ArrayList<>();
  private volatile @Nullable List<WorkflowName> listed;
  private boolean isCopy;

  /** Refuses a database in which anything has a newer format. */
  static WorkflowDirectory load(Transaction transaction, Watchdog watchdog) {
    WorkflowDirectory directory = new WorkflowDirectory();
    for (Node workflow : ours(transaction, GraphSchema.WORKFLOW)) {
      watchdog.check();
      watchdog.charge(BYTES_PER_WORKFLOW);
      directory.put(WorkflowLoader.name(workflow), workflow.getElementId());
    }
    ours(transaction, GraphSchema.ONTOLOGY)
        .forEach(node -> directory.ontologies.add(node.getElementId()));
    return directory;
  }

  private static List<Node> ours(Transaction transaction, Label label) {
    try (ResourceIterator<Node> all = transaction.findNodes(label)) {
      List<Node> ours = all.stream().filter(node -> node.hasLabel(GraphSchema.WQL)).toList();
      ours.forEach(WorkflowDirectory::requireKnownFormat);
      return ours;
    }
  }

  private static void requireKnownFormat(Node node) {
    Object format = node.getProperty(GraphSchema.FORMAT, GraphSchema.FORMAT_VERSION);
    if (!(format instanceof Number version
        && version.doubleValue() <= GraphSchema.FORMAT_VERSION)) {
      throw new WqlException(
          ErrorCode.FORMAT_VERSION,
          "This database has WQL's stored format %s, but this plugin knows only format %d. Install a newer plugin."
              .formatted(format, GraphSchema.FORMAT_VERSION));
    }
  }

  /** A copy that only one transaction sees, unless this is such a copy already. */
  WorkflowDirectory changeable() {
    if (isCopy) {
      return this;
    }
    WorkflowDirectory copy = new WorkflowDirectory();
    copy.isCopy = true;
    copy.byUri.putAll(byUri);
    copy.nodes.putAll(nodes);
    copy.byLabel.putAll(byLabel);
    copy.ontologies.addAll(ontologies);
    return copy;
  }

  void put(WorkflowName name, String node) {
    remove(name.uri());
    byUri.put(name.uri(), new Entry(name, node));
    nodes.put(name.uri(), node);
    byLabel.merge(
        name.label(),
        List.of(name),
        (known, added) -> Stream.concat(known.stream(), added.stream()).toList());
  }

  void remove(String uri) {
    listed = null;
    nodes.remove(uri);
    Entry entry = byUri.remove(uri);
    if (entry != null) {
      byLabel.computeIfPresent(
          entry.name().label(),
          (label, names) -> names.stream().filter(name -> !name.uri().equals(uri)).toList());
    }
  }

  /** Ordered by URI. */
  List<WorkflowName> names() {
    List<WorkflowName> names = listed;
    if (names == null) {
      names = byUri.values().stream().map(Entry::name).toList();
      listed = names;
    }
    return names;
  }

  List<WorkflowName> labelled(String label) {
    return byLabel.getOrDefault(label, List.of());
  }

  /** The element id of a workflow's node. */
  @Nullable String node(String uri) {
    return nodes.get(uri);
  }

  /** The element ids of the nodes that hold the shared triples. WQL itself makes only one. */
  List<String> ontologies() {
    return Collections.unmodifiableList(ontologies);
  }
}

package org.wql.procedures.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Uris;
import org.wql.importer.rdf.Term;
import org.wql.importer.rdf.Triple;

/**
 * The foreign triples of one owner: a workflow, or the node that holds the shared ones. They lie on
 * the owner's node, on its states' nodes, and on a node beside it for every other resource.
 */
final class TripleNodes {
  private static final String PREDICATE = "predicate";
  private static final int BYTES_PER_TRIPLE = 300;

  private final Transaction transaction;
  private final Node owner;
  private final Watchdog watchdog;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final Map<String, Node> resources = new LinkedHashMap<>();

  TripleNodes(Transaction transaction, Node owner, Watchdog watchdog) {
    this.transaction = transaction;
    this.owner = owner;
    this.watchdog = watchdog;
    WorkflowMembers.resources(owner).forEach(resource -> resources.put(uri(resource), resource));
    nodes.put(uri(owner), owner);
    WorkflowMembers.states(owner, watchdog).forEach(state -> nodes.put(uri(state), state));
  }

  private static String uri(Node node) {
    return WorkflowLoader.uri(node, node.getProperties(GraphSchema.URI));
  }

  List<Triple> read() {
    List<Triple> triples = new ArrayList<>();
    nodes.forEach((uri, node) -> read(uri, node, triples));
    resources.forEach((uri, node) -> read(uri, node, triples));
    return List.copyOf(triples);
  }

  private void read(String subject, Node node, List<Triple> triples) {
    watchdog.check();
    int before = triples.size();
    Map<String, Object> properties = literalProperties(node);
    for (String predicate : properties.keySet()) {
      if (LiteralProperties.isPredicate(predicate)) {
        LiteralProperties.get(properties, predicate)
            .forEach(literal -> triples.add(new Triple(subject, predicate, literal)));
      }
    }
    links(node).forEach(link -> triples.add(triple(subject, link)));
    watchdog.charge((long) BYTES_PER_TRIPLE * (triples.size() - before));
  }

  private static Map<String, Object> literalProperties(Node node) {
    Map<String, Object> properties = new TreeMap<>();
    for (String key : node.getPropertyKeys()) {
      if (LiteralProperties.isOurs(key)) {
        properties.put(key, node.getProperty(key));
      }
    }
    return properties;
  }

  private static List<Relationship> links(Node node) {
    return WorkflowMembers.relationships(node, Direction.OUTGOING, GraphSchema.RDF).stream()
        .filter(link -> link.hasProperty(PREDICATE) && link.getEndNode().hasLabel(GraphSchema.WQL))
        .toList();
  }

  private static Triple triple(String subject, Relationship link) {
    return new Triple(
        subject, link.getProperty(PREDICATE).toString(), new Term.Resource(uri(link.getEndNode())));
  }

  /** Makes these the owner's triples, by writing what differs. */
  void replace(Collection<Triple> triples) {
    Map<String, Set<Triple>> bySubject = new LinkedHashMap<>();
    for (Triple triple : triples) {
      bySubject.computeIfAbsent(triple.subject(), subject -> new LinkedHashSet<>()).add(triple);
      place(triple.subject());
      if (triple.object() instanceof Term.Resource object) {
        place(object.text());
      }
    }
    resources.values().forEach(WorkflowMembers::delete);
    nodes.forEach((uri, node) -> write(uri, node, bySubject.getOrDefault(uri, Set.of())));
  }

  /** Finds or makes a resource's node. Those that stay in {@link #resources} are not needed. */
  private Node place(String uri) {
    watchdog.check();
    return nodes.computeIfAbsent(
        uri, key -> Objects.requireNonNullElseGet(resources.remove(uri), () -> create(uri)));
  }

  private Node create(String uri) {
    Node node = transaction.createNode(GraphSchema.WQL, GraphSchema.RESOURCE);
    node.setProperty(GraphSchema.URI, Indexes.key(uri));
    node.setProperty(ElementProperties.CAPTION, Term.isBlank(uri) ? "" : Uris.localName(uri));
    node.createRelationshipTo(owner, GraphSchema.BESIDE);
    return node;
  }

  private void write(String subject, Node node, Set<Triple> triples) {
    watchdog.check();
    Set<Triple> missing = new LinkedHashSet<>(triples);
    for (Relationship link : links(node)) {
      if (!missing.remove(triple(subject, link))) {
        link.delete();
      }
    }
    Map<String, List<Term.Literal>> literals = new TreeMap<>();
    for (Triple triple : missing) {
      if (triple.object() instanceof Term.Literal literal) {
        literals.computeIfAbsent(triple.predicate(), key -> new ArrayList<>()).add(literal);
      } else {
        node.createRelationshipTo(place(triple.object().text()), GraphSchema.RDF)
            .setProperty(PREDICATE, triple.predicate());
      }
    }
    Map<String, Object> properties = new LinkedHashMap<>();
    literals.forEach((predicate, objects) -> LiteralProperties.put(properties, predicate, objects));
    ElementProperties.update(node, literalProperties(node), properties);
  }
}

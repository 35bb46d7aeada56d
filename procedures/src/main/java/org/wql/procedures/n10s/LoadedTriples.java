package org.wql.procedures.n10s;

import java.lang.reflect.Array;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Uris;
import org.wql.importer.rdf.LocalNames;
import org.wql.importer.rdf.Term;
import org.wql.importer.rdf.Triple;
import org.wql.importer.rdf.Vocabulary;

/** Reads back the triples that {@code n10s.rdf.import.*} stored. It changes none of those nodes. */
public final class LoadedTriples {
  private static final Label RESOURCE = Label.label("Resource");
  private static final String URI = "uri";
  private static final String BLANK = "bnode://";
  private static final int BYTES_PER_TRIPLE = 600;

  private final Transaction transaction;
  private final Watchdog watchdog;
  private final GraphConfigMapping spellings;

  /** The user's subclasses and subproperties, by their local names in lower case. */
  private final Map<String, Set<String>> subclasses = new HashMap<>();

  private final Map<String, Set<String>> subproperties = new HashMap<>();
  private final Set<String> warnings = new TreeSet<>();

  public LoadedTriples(Transaction transaction, Watchdog watchdog) {
    this.transaction = transaction;
    this.watchdog = watchdog;
    spellings = new GraphConfigMapping(transaction);
  }

  /** All about the resources that use our vocabulary, and about whatever they refer to. */
  public List<Triple> read() {
    findDeclaredTerms();
    Deque<Node> open = new ArrayDeque<>(having(Triple::isOurs));
    List<Node> processTypes = having(Triple::declaresProcessType);
    if (!processTypes.isEmpty()) {
      open.addAll(processTypes);
      // Nothing leads from a role to those that may act in its place.
      open.addAll(having(triple -> triple.predicate().equals(Vocabulary.SUBCLASS)));
    }
    Set<Node> seen = new HashSet<>();
    Set<String> lookedUp = new HashSet<>();
    List<Triple> found = new ArrayList<>();
    while (!open.isEmpty()) {
      Node node = open.poll();
      if (seen.add(node)) {
        for (Triple triple : triples(node)) {
          watchdog.charge(BYTES_PER_TRIPLE);
          found.add(triple);
          boolean classed = triple.predicate().equals(Vocabulary.TYPE);
          String term = classed ? triple.object().text() : triple.predicate();
          if (!triple.isOurs() && lookedUp.add(term)) {
            transaction.findNodes(RESOURCE, URI, term).forEachRemaining(open::add);
          }
        }
        links(node).forEach(link -> open.add(link.getEndNode()));
      }
    }
    if (found.isEmpty()) {
      throw new WqlException(
          ErrorCode.IMPORT, "Neosemantics has loaded nothing in the vocabulary of workflows.");
    }
    return found;
  }

  /** What the graph config may have lost, as far as {@link #read} has met it. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (spellings.overwritesValues()) {
      all.add(
          "Where a property had several values, such as two times, Neosemantics kept only the last."
              + " Load with handleMultival: 'ARRAY' and no multivalPropList, or import the file with wql.import.fetch.");
    }
    return all;
  }

  /** A label or a key may have lost its namespace, but the resource that declares it has not. */
  private void findDeclaredTerms() {
    try (ResourceIterator<Node> all = transaction.findNodes(RESOURCE)) {
      all.stream()
          .filter(node -> node.hasProperty(URI))
          .forEach(
              node -> {
                watchdog.check();
                for (RelationshipType type : node.getRelationshipTypes()) {
                  String name = folded(spellings.uri(type.name()).orElse(type.name()));
                  if (name.matches("sub(class|property)of")
                      && node.hasRelationship(Direction.OUTGOING, type)) {
                    (name.equals("subclassof") ? subclasses : subproperties)
                        .computeIfAbsent(folded(resource(node)), same -> new TreeSet<>())
                        .add(resource(node));
                  }
                }
              });
    }
  }

  private static String folded(String term) {
    return Uris.localName(term).toLowerCase(Locale.ROOT);
  }

  /** The term that a name without a namespace means: the user's own, or else the given one. */
  private String meaning(String name, Map<String, Set<String>> declared, String otherwise) {
    Set<String> candidates = declared.getOrDefault(name.toLowerCase(Locale.ROOT), Set.of());
    if (Vocabulary.isOurs(otherwise) || candidates.isEmpty()) {
      return otherwise;
    } else if (candidates.size() > 1) {
      warnings.add(
          "Neosemantics dropped the namespace of \"%s\", which may be any of %s, so it has no effect. Load with handleVocabUris: 'SHORTEN'."
              .formatted(name, String.join(", ", candidates)));
      return otherwise;
    }
    return candidates.iterator().next();
  }

  private List<Node> having(Predicate<Triple> wanted) {
    try (ResourceIterator<Node> all = transaction.findNodes(RESOURCE)) {
      return all.stream()
          .filter(node -> node.hasProperty(URI) && triples(node).stream().anyMatch(wanted))
          .toList();
    }
  }

  private List<Triple> triples(Node node) {
    watchdog.check();
    String subject = resource(node);
    Set<String> classes = new TreeSet<>();
    for (Label label : node.getLabels()) {
      if (!label.name().equals(RESOURCE.name())) {
        classes.add(
            spellings
                .uri(label.name())
                .orElseGet(
                    () -> meaning(label.name(), subclasses, LocalNames.ofClass(label.name()))));
      }
    }
    List<Triple> triples = new ArrayList<>();
    classes.forEach(
        type -> triples.add(new Triple(subject, Vocabulary.TYPE, new Term.Resource(type))));
    List<Relationship> links = links(node);
    for (Relationship link : links) {
      if (Uris.localName(spellings.uri(type(link)).orElse(type(link))).equalsIgnoreCase("type")) {
        classes.add(resource(link.getEndNode()));
      }
    }
    Map<String, Object> properties = new TreeMap<>(node.getAllProperties());
    properties.remove(URI);
    Set<String> names = new HashSet<>(properties.keySet());
    node.getRelationshipTypes().forEach(type -> names.add(type.name()));
    UnaryOperator<String> predicate =
        name ->
            spellings
                .uri(name)
                .orElseGet(
                    () ->
                        meaning(name, subproperties, LocalNames.ofProperty(name, classes, names)));
    properties.forEach(
        (key, value) ->
            items(value)
                .forEach(
                    item ->
                        triples.add(
                            new Triple(subject, predicate.apply(key), spellings.literal(item)))));
    for (Relationship link : links) {
      Term object = new Term.Resource(resource(link.getEndNode()));
      triples.add(new Triple(subject, predicate.apply(type(link)), object));
    }
    return triples;
  }

  private static Stream<Object> items(Object value) {
    return value.getClass().isArray()
        ? IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i))
        : Stream.of(value);
  }

  private static List<Relationship> links(Node node) {
    return node.getRelationships(Direction.OUTGOING).stream()
        .filter(link -> link.getEndNode().hasLabel(RESOURCE) && link.getEndNode().hasProperty(URI))
        .toList();
  }

  private static String type(Relationship link) {
    return link.getType().name();
  }

  private static String resource(Node node) {
    String uri = node.getProperty(URI).toString();
    if (uri.startsWith(BLANK)) {
      return "_:" + uri.substring(BLANK.length());
    }
    return uri.contains(":") ? uri : "_:" + uri;
  }
}

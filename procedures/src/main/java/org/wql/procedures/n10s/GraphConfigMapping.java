package org.wql.procedures.n10s;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.Transaction;
import org.wql.importer.rdf.Term;
import org.wql.importer.rdf.Vocabulary;

/** Undoes what a graph config of Neosemantics did to URIs and literals. */
final class GraphConfigMapping {
  private static final Pattern TAGGED = Pattern.compile("(?s)(.*)(@[a-z]{2,3}(?:-[A-Za-z0-9]+)*)");
  private static final Pattern TYPED = Pattern.compile("(?s)(.*)\\^\\^(\\S+)");

  private static final int AS_ARRAYS = 1;

  private final Map<String, Object> namespaces = new HashMap<>();
  private final Map<Object, String> mapped = new HashMap<>();
  private final Map<String, Object> config = new HashMap<>();

  GraphConfigMapping(Transaction transaction) {
    each(transaction, "_GraphConfig", node -> config.putAll(node.getAllProperties()));
    each(transaction, "_NsPrefDef", node -> namespaces.putAll(node.getAllProperties()));
    each(transaction, "_MapDef", this::addMapping);
  }

  private static void each(Transaction transaction, String label, Consumer<Node> action) {
    try (ResourceIterator<Node> nodes = transaction.findNodes(Label.label(label))) {
      nodes.forEachRemaining(action);
    }
  }

  private void addMapping(Node mapping) {
    for (Relationship in : mapping.getRelationships()) {
      mapped.put(
          mapping.getProperty("_key", ""),
          in.getEndNode().getProperty("_ns", "").toString() + mapping.getProperty("_local", ""));
    }
  }

  /** The URI behind a label, a key or a relationship type; empty if its namespace was dropped. */
  Optional<String> uri(String name) {
    int cut = name.indexOf("__");
    Object namespace = cut < 0 ? null : namespaces.get(name.substring(0, cut));
    if (namespace != null) {
      return Optional.of(namespace + name.substring(cut + 2));
    }
    return Optional.ofNullable(name.contains(":") ? name : mapped.get(name));
  }

  Term.Literal literal(Object value) {
    Matcher tagged = TAGGED.matcher(value.toString());
    Matcher typed = TYPED.matcher(value.toString());
    if (keeps("_keepLangTag") && tagged.matches()) {
      return new Term.Literal(tagged.group(1), tagged.group(2));
    } else if (keeps("_keepCustomDataTypes") && typed.matches()) {
      return new Term.Literal(
          typed.group(1), uri(typed.group(2)).orElse(Vocabulary.XSD + typed.group(2)));
    }
    return Term.Literal.of(value);
  }

  /** Whether Neosemantics kept only the last of several values, for all properties or for some. */
  boolean overwritesValues() {
    return !(config.get("_handleMultival") instanceof Number mode && mode.intValue() == AS_ARRAYS)
        || config.containsKey("_multivalPropList");
  }

  private boolean keeps(String setting) {
    return Objects.equals(config.get(setting), true);
  }
}

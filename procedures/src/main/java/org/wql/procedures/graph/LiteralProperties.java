package org.wql.procedures.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.wql.importer.rdf.Term;

/**
 * The literals of foreign triples, as properties that are named by their predicate's URI. Where a
 * Cypher value loses a datatype, a language or a spelling, a second property keeps it.
 */
final class LiteralProperties {
  private static final String EXACT = "exact_";
  private static final Pattern PREDICATE = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*+:");

  private LiteralProperties() {}

  static boolean isOurs(String key) {
    return isPredicate(key.startsWith(EXACT) ? key.substring(EXACT.length()) : key);
  }

  static boolean isPredicate(String key) {
    return PREDICATE.matcher(key).lookingAt();
  }

  static void put(Map<String, Object> properties, String predicate, List<Term.Literal> unordered) {
    List<Term.Literal> literals =
        unordered.stream()
            .sorted(Comparator.comparing(Term.Literal::text).thenComparing(Term.Literal::type))
            .toList();
    List<?> values = values(literals);
    properties.put(
        ElementProperties.key("", predicate),
        values.size() == 1 ? values.get(0) : ElementProperties.storable(values));
    if (!literals(values).equals(literals)) {
      properties.put(
          EXACT + predicate,
          literals.stream().map(each -> each.type() + " " + each.text()).toArray(String[]::new));
    }
  }

  /** A value that was set with Cypher wins over the exact form, which it no longer matches. */
  static List<Term.Literal> get(Map<String, Object> properties, String predicate) {
    Object plain = ElementProperties.plain(properties.getOrDefault(predicate, new String[0]));
    List<?> values = plain instanceof List<?> several ? several : List.of(plain);
    if (properties.get(EXACT + predicate) instanceof String[] spellings) {
      List<Term.Literal> exact =
          Arrays.stream(spellings)
              .map(spelling -> spelling.split(" ", 2))
              .map(parts -> new Term.Literal(parts[parts.length - 1], parts[0]))
              .toList();
      if (values(exact).equals(values)) {
        return exact;
      }
    }
    return literals(values);
  }

  private static List<Term.Literal> literals(List<?> values) {
    return values.stream().map(Term.Literal::of).toList();
  }

  /** A Cypher list has one type, so a mix becomes texts. */
  private static List<?> values(List<Term.Literal> literals) {
    List<Object> values = literals.stream().map(Term.Literal::value).toList();
    return values.stream().map(Object::getClass).distinct().count() > 1
        ? literals.stream().map(Term.Literal::text).toList()
        : values;
  }
}

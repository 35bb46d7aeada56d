package org.wql.engine.catalog;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.wql.engine.base.SearchBudget;
import org.wql.engine.model.Uris;

/**
 * RDF statements with what follows from them: subclasses and subproperties at any depth, transitive
 * properties, and the types that a domain or range gives. Conclusions are drawn when asked for, so
 * a long chain of a transitive property costs no more than its length. Immutable.
 */
public final class Ontology {
  private static final String RDFS = "http://www.w3.org/2000/01/rdf-schema#";
  static final String TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
  private static final String SUBCLASS = RDFS + "subClassOf";
  private static final String SUBPROPERTY = RDFS + "subPropertyOf";
  private static final RdfResource TRANSITIVE =
      new RdfResource("http://www.w3.org/2002/07/owl#TransitiveProperty");

  /** One property's stated pairs, from either side. */
  private record Pairs(Map<Object, List<Object>> objects, Map<Object, List<Object>> subjects) {
    static final Pairs NONE = new Pairs(Map.of(), Map.of());

    List<Object> next(Object from, boolean forward) {
      return (forward ? objects : subjects).getOrDefault(from, List.of());
    }
  }

  private final Map<String, Pairs> stated = new TreeMap<>();
  private final Map<String, Set<String>> urisByLocalName = new HashMap<>();
  private final Map<String, Set<String>> subproperties = new ConcurrentHashMap<>();

  public Ontology(Collection<RdfStatement> triples) {
    for (RdfStatement triple : triples) {
      Pairs pairs =
          stated.computeIfAbsent(
              triple.predicate(), key -> new Pairs(new LinkedHashMap<>(), new LinkedHashMap<>()));
      RdfResource subject = new RdfResource(triple.subject());
      pairs.objects().computeIfAbsent(subject, key -> new ArrayList<>(1)).add(triple.object());
      pairs.subjects().computeIfAbsent(triple.object(), key -> new ArrayList<>(1)).add(subject);
      mention(triple.subject());
      mention(triple.predicate());
      if (triple.object() instanceof RdfResource object) {
        mention(object.uri());
      }
    }
  }

  private void mention(String uri) {
    urisByLocalName.computeIfAbsent(Uris.localName(uri), key -> new TreeSet<>()).add(uri);
  }

  /** The URIs with this local name that any statement mentions. */
  public Set<String> named(String localName) {
    return urisByLocalName.getOrDefault(localName, Set.of());
  }

  public Set<String> localNames() {
    return urisByLocalName.keySet();
  }

  public String label(RdfResource resource) {
    return pairs(RDFS + "label").next(resource, true).stream()
        .map(Object::toString)
        .sorted()
        .findFirst()
        .orElseGet(() -> Uris.localName(resource.uri()));
  }

  /** Everything that has this property. */
  public Set<Object> subjects(String property, SearchBudget budget) {
    return ends(property, Pairs::objects, budget);
  }

  private Set<Object> ends(
      String property, Function<Pairs, Map<Object, List<Object>>> side, SearchBudget budget) {
    Set<Object> found = new LinkedHashSet<>();
    subproperties(property, budget).forEach(each -> found.addAll(side.apply(pairs(each)).keySet()));
    budget.spend(found.size());
    return found;
  }

  /** The objects of a subject, or backwards the subjects of an object. */
  public Set<Object> related(Object from, String property, boolean forward, SearchBudget budget) {
    Set<Object> found = new LinkedHashSet<>();
    for (String each : subproperties(property, budget)) {
      found.addAll(
          isTransitive(each)
              ? closure(from, subproperties(each, budget), forward, budget)
              : pairs(each).next(from, forward));
    }
    budget.spend(8 + found.size());
    return found;
  }

  public Set<Object> instances(RdfResource type, SearchBudget budget) {
    Set<Object> found = new LinkedHashSet<>();
    for (Object each : subclasses(type, budget)) {
      found.addAll(related(each, TYPE, false, budget));
      for (Object property : pairs(RDFS + "domain").next(each, false)) {
        found.addAll(subjects(((RdfResource) property).uri(), budget));
      }
      for (Object property : pairs(RDFS + "range").next(each, false)) {
        found.addAll(ends(((RdfResource) property).uri(), Pairs::subjects, budget));
      }
    }
    found.removeIf(each -> !(each instanceof RdfResource));
    return found;
  }

  /** The class and all below it. */
  private Set<Object> subclasses(RdfResource type, SearchBudget budget) {
    Set<Object> classes = new LinkedHashSet<>(List.of(type));
    classes.addAll(related(type, SUBCLASS, false, budget));
    return classes;
  }

  private boolean isTransitive(String property) {
    return property.equals(SUBCLASS)
        || property.equals(SUBPROPERTY)
        || pairs(TYPE).next(new RdfResource(property), true).contains(TRANSITIVE);
  }

  /** The property and all below it. */
  private Set<String> subproperties(String property, SearchBudget budget) {
    if (pairs(SUBPROPERTY).next(new RdfResource(property), false).isEmpty()) {
      return Set.of(property);
    }
    return subproperties.computeIfAbsent(
        property,
        top -> {
          Set<String> all = new LinkedHashSet<>(List.of(top));
          closure(new RdfResource(top), Set.of(SUBPROPERTY), false, budget)
              .forEach(each -> all.add(((RdfResource) each).uri()));
          return all;
        });
  }

  private Set<Object> closure(
      Object from, Set<String> properties, boolean forward, SearchBudget budget) {
    Set<Object> found = new LinkedHashSet<>();
    Deque<Object> open = new ArrayDeque<>(List.of(from));
    while (!open.isEmpty()) {
      Object current = open.poll();
      budget.spend(8 * properties.size());
      for (String property : properties) {
        pairs(property).next(current, forward).stream()
            .filter(found::add)
            .forEachOrdered(open::add);
      }
    }
    return found;
  }

  private Pairs pairs(String property) {
    return stated.getOrDefault(property, Pairs.NONE);
  }
}

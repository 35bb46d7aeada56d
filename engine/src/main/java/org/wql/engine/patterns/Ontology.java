package org.wql.engine.patterns;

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
  private static final Resource TRANSITIVE =
      new Resource("http://www.w3.org/2002/07/owl#TransitiveProperty");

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

  public Ontology(Collection<Triple> triples) {
    for (Triple triple : triples) {
      Pairs pairs =
          stated.computeIfAbsent(
              triple.predicate(), key -> new Pairs(new LinkedHashMap<>(), new LinkedHashMap<>()));
      Resource subject = new Resource(triple.subject());
      pairs.objects().computeIfAbsent(subject, key -> new ArrayList<>(1)).add(triple.object());
      pairs.subjects().computeIfAbsent(triple.object(), key -> new ArrayList<>(1)).add(subject);
      mention(triple.subject());
      mention(triple.predicate());
      if (triple.object() instanceof Resource object) {
        mention(object.uri());
      }
    }
  }

  private void mention(String uri) {
    urisByLocalName.computeIfAbsent(Uris.localName(uri), key -> new TreeSet<>()).add(uri);
  }

  /** The URIs with this local name that any statement mentions. */
  Set<String> named(String localName) {
    return urisByLocalName.getOrDefault(localName, Set.of());
  }

  Set<String> localNames() {
    return urisByLocalName.keySet();
  }

  String label(Resource resource) {
    return pairs(RDFS + "label").next(resource, true).stream()
        .map(Object::toString)
        .sorted()
        .findFirst()
        .orElseGet(() -> Uris.localName(resource.uri()));
  }

  /** Everything that has this property. */
  Set<Object> subjects(String property, Effort effort) {
    return ends(property, Pairs::objects, effort);
  }

  private Set<Object> ends(
      String property, Function<Pairs, Map<Object, List<Object>>> side, Effort effort) {
    Set<Object> found = new LinkedHashSet<>();
    subproperties(property, effort).forEach(each -> found.addAll(side.apply(pairs(each)).keySet()));
    effort.spend(found.size());
    return found;
  }

  /** The objects of a subject, or backwards the subjects of an object. */
  Set<Object> related(Object from, String property, boolean forward, Effort effort) {
    Set<Object> found = new LinkedHashSet<>();
    for (String each : subproperties(property, effort)) {
      found.addAll(
          isTransitive(each)
              ? closure(from, subproperties(each, effort), forward, effort)
              : pairs(each).next(from, forward));
    }
    effort.spend(8 + found.size());
    return found;
  }

  Set<Object> instances(Resource type, Effort effort) {
    Set<Object> found = new LinkedHashSet<>();
    for (Object each : subclasses(type, effort)) {
      found.addAll(related(each, TYPE, false, effort));
      for (Object property : pairs(RDFS + "domain").next(each, false)) {
        found.addAll(subjects(((Resource) property).uri(), effort));
      }
      for (Object property : pairs(RDFS + "range").next(each, false)) {
        found.addAll(ends(((Resource) property).uri(), Pairs::subjects, effort));
      }
    }
    found.removeIf(each -> !(each instanceof Resource));
    return found;
  }

  /** The class and all below it. */
  private Set<Object> subclasses(Resource type, Effort effort) {
    Set<Object> classes = new LinkedHashSet<>(List.of(type));
    classes.addAll(related(type, SUBCLASS, false, effort));
    return classes;
  }

  private boolean isTransitive(String property) {
    return property.equals(SUBCLASS)
        || property.equals(SUBPROPERTY)
        || pairs(TYPE).next(new Resource(property), true).contains(TRANSITIVE);
  }

  /** The property and all below it. */
  private Set<String> subproperties(String property, Effort effort) {
    if (pairs(SUBPROPERTY).next(new Resource(property), false).isEmpty()) {
      return Set.of(property);
    }
    return subproperties.computeIfAbsent(
        property,
        top -> {
          Set<String> all = new LinkedHashSet<>(List.of(top));
          closure(new Resource(top), Set.of(SUBPROPERTY), false, effort)
              .forEach(each -> all.add(((Resource) each).uri()));
          return all;
        });
  }

  private Set<Object> closure(Object from, Set<String> properties, boolean forward, Effort effort) {
    Set<Object> found = new LinkedHashSet<>();
    Deque<Object> open = new ArrayDeque<>(List.of(from));
    while (!open.isEmpty()) {
      Object current = open.poll();
      effort.spend(8 * properties.size());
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

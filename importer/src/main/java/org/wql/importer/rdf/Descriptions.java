package org.wql.importer.rdf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wql.engine.model.Workflow;

/** Triples by subject, to collect what is said about some resources. */
final class Descriptions {
  private final Map<String, List<Triple>> bySubject;

  Descriptions(Collection<Triple> triples) {
    bySubject = triples.stream().collect(Collectors.groupingBy(Triple::subject));
  }

  /** The URIs of a workflow and of everything in it. */
  static List<String> resourcesOf(Workflow workflow) {
    List<String> uris = new ArrayList<>(List.of(workflow.uri()));
    workflow.states().forEach(state -> uris.add(state.uri()));
    workflow.transitions().forEach(transition -> uris.add(transition.uri()));
    return uris;
  }

  /** The triples about the roots, and in turn about those terms in them that are followed. */
  Set<Triple> reachable(Collection<String> roots, Predicate<String> followed) {
    Set<Triple> found = new LinkedHashSet<>();
    Set<String> seen = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      String subject = open.pop();
      if (seen.add(subject)) {
        for (Triple triple : bySubject.getOrDefault(subject, List.of())) {
          found.add(triple);
          termsOf(triple).filter(followed).forEach(open::add);
        }
      }
    }
    return found;
  }

  /** The predicate, and the object if it is a resource. */
  static Stream<String> termsOf(Triple triple) {
    return triple.object() instanceof Term.Resource object
        ? Stream.of(triple.predicate(), object.text())
        : Stream.of(triple.predicate());
  }
}

package org.wql.importer.rdf;

import static org.wql.importer.rdf.Vocabulary.*;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the classes of our vocabulary that a resource has, directly or through subclasses. */
final class Classes {
  private final Graph graph;
  private final Supplier<List<Triple>> stored;
  private final Map<String, Set<String>> known = new HashMap<>();
  private @Nullable Graph storedGraph;

  /** Subclass axioms may also be among the stored triples, from an ontology imported earlier. */
  Classes(Graph graph, Supplier<List<Triple>> stored) {
    this.graph = graph;
    this.stored = stored;
  }

  /** The direct ones, if one of them says more than fsm:State. Otherwise the inherited ones too. */
  Set<String> of(String subject) {
    List<String> types = graph.peek(subject, TYPE).stream().map(Term::text).toList();
    Set<String> ours = new TreeSet<>();
    types.stream().filter(Vocabulary::isOurs).forEach(ours::add);
    if (ours.isEmpty() || ours.equals(Set.of(FSM + "State"))) {
      types.forEach(type -> ours.addAll(known.computeIfAbsent(type, this::nearestOfOurs)));
    }
    return ours;
  }

  private Set<String> nearestOfOurs(String type) {
    if (storedGraph == null) {
      storedGraph = new Graph(stored.get());
    }
    Set<String> found = new HashSet<>();
    Set<String> seen = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(List.of(type));
    while (!open.isEmpty()) {
      String next = open.pop();
      if (isOurs(next)) {
        found.add(next);
      } else if (seen.add(next)) {
        graph.peek(next, SUBCLASS).forEach(parent -> open.add(parent.text()));
        storedGraph.peek(next, SUBCLASS).forEach(parent -> open.add(parent.text()));
      }
    }
    return found;
  }
}

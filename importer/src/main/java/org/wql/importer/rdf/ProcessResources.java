package org.wql.importer.rdf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Values;
import org.wql.importer.process.Resources;

/** Shows a file's triples to the reader of process types. They stay in the graph as they are. */
final class ProcessResources implements Resources {
  private final Graph graph;
  private final ValueReader values;
  private final Supplier<List<Triple>> stored;
  private final Set<String> workflows;
  private @Nullable Taxonomy taxonomy;

  private record Taxonomy(Graph stored, Map<String, List<String>> below) {}

  ProcessResources(
      Graph graph, ValueReader values, Supplier<List<Triple>> stored, List<String> workflows) {
    this.graph = graph;
    this.values = values;
    this.stored = stored;
    this.workflows = Set.copyOf(workflows);
  }

  @Override
  public Collection<String> subjects() {
    return graph.subjects();
  }

  @Override
  public boolean mentions(String term) {
    return graph.subjects().stream()
        .anyMatch(
            subject ->
                Stream.concat(
                        graph.predicates(subject),
                        graph.peek(subject, Vocabulary.TYPE).stream().map(Term::text))
                    .anyMatch(used -> isTerm(used, term)));
  }

  private Stream<String> predicates(String subject, String term) {
    return graph.predicates(subject).filter(predicate -> isTerm(predicate, term));
  }

  private static boolean isTerm(String predicate, String term) {
    return predicate.endsWith(term) && Uris.localName(predicate).equals(term);
  }

  /** A list is followed without reading it, so that it is kept too. */
  private Stream<Term> items(String subject, String predicate) {
    List<Term> items = new ArrayList<>();
    Set<Term> cells = new HashSet<>();
    Deque<Term> open = new ArrayDeque<>(graph.peek(subject, predicate));
    while (!open.isEmpty()) {
      Term next = open.pop();
      if (!graph.isList(next)) {
        items.add(next);
      } else if (cells.add(next)) {
        open.addAll(graph.peek(next.text(), Vocabulary.RDF + "first"));
        open.addAll(graph.peek(next.text(), Vocabulary.RDF + "rest"));
      }
    }
    return items.stream();
  }

  @Override
  public List<String> objects(String subject, String term) {
    return predicates(subject, term).flatMap(p -> items(subject, p)).map(Term::text).toList();
  }

  @Override
  public List<String> neighbours(String subject) {
    return graph
        .predicates(subject)
        .filter(predicate -> !predicate.equals(Vocabulary.TYPE) && !Vocabulary.isOurs(predicate))
        .flatMap(predicate -> items(subject, predicate))
        .filter(Term.Resource.class::isInstance)
        .map(Term::text)
        .distinct()
        .toList();
  }

  @Override
  public Optional<String> name(String subject, String term) {
    String predicate = predicates(subject, term).findFirst().orElse(Vocabulary.LABEL);
    return Stream.of(graph.peek(subject, predicate), known(subject, Vocabulary.LABEL).toList())
        .flatMap(names -> Graph.preferred(names).stream())
        .map(Term::text)
        .findFirst();
  }

  @Override
  public List<String> classes(String subject) {
    return known(subject, Vocabulary.TYPE).map(Term::text).toList();
  }

  @Override
  public List<String> superclasses(String subject) {
    return known(subject, Vocabulary.SUBCLASS).map(Term::text).toList();
  }

  @Override
  public List<String> specialisations(String subject) {
    return taxonomy().below().getOrDefault(subject, List.of());
  }

  /** What this file says overrides what was imported before. */
  private Stream<Term> known(String subject, String predicate) {
    List<Term> own = graph.peek(subject, predicate);
    return (own.isEmpty() ? taxonomy().stored().peek(subject, predicate) : own).stream();
  }

  private Taxonomy taxonomy() {
    if (taxonomy == null) {
      taxonomy = new Taxonomy(new Graph(stored.get()), new HashMap<>());
      for (Graph each : List.of(graph, taxonomy.stored())) {
        for (String subject : each.subjects()) {
          for (String predicate : List.of(Vocabulary.SUBCLASS, Vocabulary.TYPE)) {
            for (Term above : each.peek(subject, predicate)) {
              taxonomy.below().computeIfAbsent(above.text(), k -> new ArrayList<>()).add(subject);
            }
          }
        }
      }
    }
    return taxonomy;
  }

  @Override
  public Values values(String subject) {
    return values.values(subject);
  }

  @Override
  public Optional<Double> probability(String subject) {
    return values.probability(subject, Vocabulary.FD + "probability");
  }

  @Override
  public Optional<String> guard(String subject) {
    return graph.single(subject, Vocabulary.FSM + "Condition", Term::text);
  }

  @Override
  public boolean isBlank(String resource) {
    return Term.isBlank(resource);
  }

  @Override
  public boolean isWorkflow(String subject) {
    return workflows.contains(subject);
  }

  @Override
  public void warn(String subject, String finding) {
    graph.warn(subject, finding);
  }

  @Override
  public WqlException error(String subject, String finding) {
    return graph.error(subject, finding);
  }
}

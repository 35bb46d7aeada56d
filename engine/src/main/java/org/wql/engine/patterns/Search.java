package org.wql.engine.patterns;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.catalog.Execution;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.Suggestions;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.Options;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Variable;

/** What the parts of one FIND share. Used by one thread. */
final class Search {
  private static final int MOST_WARNINGS = 20;

  private final Repository repository;
  private final Effort effort;
  private final Chances chances;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<Variable, Integer> slots = new HashMap<>();
  private final Attributes attributes = new Attributes(this);
  private @Nullable Ontology ontology;

  Search(Execution execution, Options options) {
    this.repository = Repository.of(execution.catalog());
    this.effort = new Effort(execution.watchdog());
    this.chances = new Chances(execution, options, this::warn);
  }

  Repository repository() {
    return repository;
  }

  Effort effort() {
    return effort;
  }

  Chances chances() {
    return chances;
  }

  Attributes attributes() {
    return attributes;
  }

  /** Read on first use, since most patterns need none. */
  Ontology ontology() {
    if (ontology == null) {
      ontology = repository.ontology();
    }
    return ontology;
  }

  /** Where a {@link Match} keeps the variable. */
  int slot(Variable variable) {
    slots.putIfAbsent(variable, slots.size());
    return slots.getOrDefault(variable, 0);
  }

  int slots() {
    return slots.size();
  }

  /** The resource that a URI in the pattern means. One that no statement mentions is a warning. */
  Resource resource(Ref ref) {
    boolean local = ref.kind() != Ref.Kind.URI;
    String localName = local ? ref.text() : Uris.localName(ref.text());
    Set<String> known = ontology().named(localName);
    if (local && known.size() > 1) {
      throw new WqlException(
          ErrorCode.AMBIGUOUS_NAME,
          ref.place(),
          known.stream()
              .map(uri -> "<" + uri + ">")
              .collect(
                  Collectors.joining(
                      ", ", ref.shown() + " is ambiguous. Use one of these URIs: ", ".")));
    }
    if (local ? known.isEmpty() : !known.contains(ref.text())) {
      warn(
          "No imported RDF mentions "
              + ref.shown()
              + "."
              + (known.isEmpty()
                  ? Suggestions.nearest(localName, ontology().localNames())
                  : Suggestions.nearest(ref.text(), known)));
    }
    return new Resource(local && !known.isEmpty() ? known.iterator().next() : ref.text());
  }

  void warn(String warning) {
    warnings.add(
        warnings.size() < MOST_WARNINGS || warnings.contains(warning)
            ? warning
            : "There are further warnings. Name fewer workflows after IN to see them.");
  }

  List<String> warnings() {
    return Stream.concat(warnings.stream(), attributes.neverFound()).toList();
  }
}

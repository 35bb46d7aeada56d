package org.wql.engine.query.find;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Options;
import org.wql.engine.base.SearchBudget;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlException;
import org.wql.engine.catalog.Execution;
import org.wql.engine.catalog.Ontology;
import org.wql.engine.catalog.RdfResource;
import org.wql.engine.catalog.Repository;
import org.wql.engine.model.Uris;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Ref;

/** What the parts of one FIND share. Used by one thread. */
final class SearchContext {
  private static final int MOST_WARNINGS = 20;

  private final Repository repository;
  private final SearchBudget budget;
  private final MatchProbabilities chances;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<PatternVariable, Integer> slots = new HashMap<>();
  private final MatchAttributes attributes = new MatchAttributes(this);
  private @Nullable Ontology ontology;

  SearchContext(Execution execution, Options options) {
    this.repository = Repository.of(execution.catalog());
    this.budget = new SearchBudget(execution.watchdog());
    this.chances = new MatchProbabilities(execution, options, this::warn);
  }

  Repository repository() {
    return repository;
  }

  SearchBudget budget() {
    return budget;
  }

  MatchProbabilities chances() {
    return chances;
  }

  MatchAttributes attributes() {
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
  int slot(PatternVariable variable) {
    slots.putIfAbsent(variable, slots.size());
    return slots.getOrDefault(variable, 0);
  }

  int slots() {
    return slots.size();
  }

  /** The resource that a URI in the pattern means. One that no statement mentions is a warning. */
  RdfResource resource(Ref ref) {
    boolean local = ref.kind() != Ref.RefKind.URI;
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
    return new RdfResource(local && !known.isEmpty() ? known.iterator().next() : ref.text());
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

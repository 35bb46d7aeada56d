package org.wql.engine.patterns;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.error.Suggestions;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Spelling;
import org.wql.engine.plan.Trait;
import org.wql.engine.plan.Variable;

/** The workflows to search, and which of them have the names that a pattern needs. */
final class Candidates {
  private final Search search;
  private final StateIndex index;
  private final Map<String, BitSet> byName = new HashMap<>();

  Candidates(Search search, Catalog catalog, List<Ref> listed) {
    this.search = search;
    this.index =
        listed.isEmpty()
            ? search.repository().stateIndex()
            : StateIndex.of(listed.stream().map(catalog::workflow).distinct().toList());
  }

  List<WorkflowName> workflows() {
    return index.workflows();
  }

  /** Positions in {@link #workflows}. */
  BitSet of(Conjunction conjunction) {
    BitSet candidates = new BitSet();
    candidates.set(0, workflows().size());
    Set<Variable> states = conjunction.states();
    for (Pattern.Is is : conjunction.all(Pattern.Is.class).toList()) {
      if (states.contains(is.variable())
          && !is.traits().isEmpty()
          && is.traits().stream().allMatch(Trait.Named.class::isInstance)) {
        BitSet any = new BitSet();
        is.traits().forEach(trait -> any.or(having(((Trait.Named) trait).name())));
        candidates.and(any);
      }
    }
    return candidates;
  }

  private BitSet having(String name) {
    return byName.computeIfAbsent(
        name, key -> index.workflowsWith(new NamePattern(name), search.effort()));
  }

  /** A mistyped name would pass for a clean audit, or under NOT and WITHOUT for a finding. */
  void warnOfUnknownNames(Pattern pattern) {
    Set<Variable> objects =
        pattern
            .tree()
            .filter(part -> part instanceof Pattern.Related || part instanceof Pattern.InstanceOf)
            .flatMap(Pattern::bound)
            .collect(Collectors.toSet());
    pattern
        .tree()
        .filter(part -> !(part instanceof Pattern.Is is && objects.contains(is.variable())))
        .flatMap(Pattern::ownTraits)
        .filter(Trait.Named.class::isInstance)
        .map(trait -> ((Trait.Named) trait).name())
        .distinct()
        .filter(name -> having(name).isEmpty())
        .forEach(
            name -> {
              search.effort().spend(100 * index.names().size());
              search.warn(
                  "No workflow that was searched has a state %s.%s"
                      .formatted(Spelling.quoted(name), Suggestions.nearest(name, index.names())));
            });
  }
}

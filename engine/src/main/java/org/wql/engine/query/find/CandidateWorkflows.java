package org.wql.engine.query.find;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.wql.engine.base.Suggestions;
import org.wql.engine.base.WqlText;
import org.wql.engine.catalog.Catalog;
import org.wql.engine.catalog.NamePattern;
import org.wql.engine.catalog.StateIndex;
import org.wql.engine.model.WorkflowName;
import org.wql.engine.plan.Pattern;
import org.wql.engine.plan.PatternVariable;
import org.wql.engine.plan.Ref;
import org.wql.engine.plan.Trait;

/** The workflows to search, and which of them have the names that a pattern needs. */
final class CandidateWorkflows {
  private final SearchContext search;
  private final StateIndex index;
  private final Map<String, BitSet> byName = new HashMap<>();

  CandidateWorkflows(SearchContext search, Catalog catalog, List<Ref> listed) {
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
    Set<PatternVariable> states = conjunction.states();
    for (Pattern.Is is : conjunction.all(Pattern.Is.class).toList()) {
      if (states.contains(is.variable())
          && !is.traits().isEmpty()
          && is.traits().stream().allMatch(Trait.HasName.class::isInstance)) {
        BitSet any = new BitSet();
        is.traits().forEach(trait -> any.or(having(((Trait.HasName) trait).name())));
        candidates.and(any);
      }
    }
    return candidates;
  }

  private BitSet having(String name) {
    return byName.computeIfAbsent(
        name, key -> index.workflowsWith(new NamePattern(name), search.budget()));
  }

  /** A mistyped name would pass for a clean audit, or under NOT and WITHOUT for a finding. */
  void warnOfUnknownNames(Pattern pattern) {
    Set<PatternVariable> objects =
        pattern
            .tree()
            .filter(part -> part instanceof Pattern.Related || part instanceof Pattern.InstanceOf)
            .flatMap(Pattern::bound)
            .collect(Collectors.toSet());
    pattern
        .tree()
        .filter(part -> !(part instanceof Pattern.Is is && objects.contains(is.variable())))
        .flatMap(Pattern::ownTraits)
        .filter(Trait.HasName.class::isInstance)
        .map(trait -> ((Trait.HasName) trait).name())
        .distinct()
        .filter(name -> having(name).isEmpty())
        .forEach(
            name -> {
              search.budget().spend(100 * index.names().size());
              search.warn(
                  "No workflow that was searched has a state %s.%s"
                      .formatted(WqlText.quoted(name), Suggestions.nearest(name, index.names())));
            });
  }
}

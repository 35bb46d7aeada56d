package org.wql.engine.catalog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wql.engine.base.SearchBudget;
import org.wql.engine.model.Uris;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** Which workflows have a state of a given name. Immutable. */
public final class StateIndex {
  /** The order in which statements list workflows. */
  public static final Comparator<WorkflowName> BY_NAME =
      Comparator.comparing(WorkflowName::label, Uris.ORDER).thenComparing(WorkflowName::uri);

  private final List<WorkflowName> workflows;
  private final NavigableMap<String, int[]> positionsByName = new TreeMap<>();

  private StateIndex(List<WorkflowName> unordered, Map<String, List<String>> workflowsByLabel) {
    workflows = unordered.stream().sorted(BY_NAME).toList();
    Map<String, Integer> positions = new HashMap<>();
    workflows.forEach(id -> positions.put(id.uri(), positions.size()));
    workflowsByLabel.forEach(
        (label, uris) ->
            positionsByName.merge(
                NamePattern.fold(label),
                uris.stream()
                    .map(positions::get)
                    .filter(Objects::nonNull)
                    .mapToInt(each -> each)
                    .toArray(),
                (some, more) ->
                    IntStream.concat(Arrays.stream(some), Arrays.stream(more)).toArray()));
  }

  public static StateIndex of(Collection<Workflow> workflows) {
    IndexBuilder builder = new IndexBuilder();
    for (Workflow workflow : workflows) {
      workflow.states().forEach(state -> builder.add(workflow.uri(), state.label()));
    }
    return builder.build(workflows.stream().map(Workflow::id).toList());
  }

  /** Collects the states of every workflow. */
  public static final class IndexBuilder {
    private final Map<String, List<String>> workflowsByLabel = new HashMap<>();

    public void add(String workflow, String label) {
      workflowsByLabel.computeIfAbsent(label, key -> new ArrayList<>(1)).add(workflow);
    }

    public StateIndex build(List<WorkflowName> workflows) {
      return new StateIndex(workflows, workflowsByLabel);
    }
  }

  /** All of them, by name. */
  public List<WorkflowName> workflows() {
    return workflows;
  }

  /** The positions of the workflows with such a state. Only names with its prefix are read. */
  public BitSet workflowsWith(NamePattern pattern, SearchBudget budget) {
    BitSet found = new BitSet(workflows.size());
    for (var entry : positionsByName.tailMap(pattern.prefix()).entrySet()) {
      budget.spend(1 + entry.getKey().length());
      if (pattern.matchesFolded(entry.getKey())) {
        for (int position : entry.getValue()) {
          found.set(position);
        }
      }
      if (pattern.isExact() || !entry.getKey().startsWith(pattern.prefix())) {
        break;
      }
    }
    return found;
  }

  public Set<String> names() {
    return positionsByName.keySet();
  }
}

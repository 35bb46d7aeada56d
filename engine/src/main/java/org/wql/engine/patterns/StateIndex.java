package org.wql.engine.patterns;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.wql.engine.model.Workflow;

/** Which workflows have a state of a given name. Immutable. */
public final class StateIndex {
  private final NavigableMap<String, Set<String>> workflowsByName;

  private StateIndex(NavigableMap<String, Set<String>> workflowsByName) {
    this.workflowsByName = workflowsByName;
  }

  public static StateIndex of(Collection<Workflow> workflows) {
    Builder builder = new Builder();
    for (Workflow workflow : workflows) {
      workflow.states().forEach(state -> builder.add(workflow.uri(), state.label()));
    }
    return builder.build();
  }

  /** Collects the states of every workflow. */
  public static final class Builder {
    private final Map<String, List<String>> workflowsByLabel = new HashMap<>();

    public void add(String workflow, String label) {
      workflowsByLabel.computeIfAbsent(label, key -> new ArrayList<>(1)).add(workflow);
    }

    public StateIndex build() {
      NavigableMap<String, Set<String>> byName = new TreeMap<>();
      workflowsByLabel.forEach(
          (label, workflows) ->
              byName
                  .computeIfAbsent(NamePattern.fold(label), key -> new HashSet<>(2))
                  .addAll(workflows));
      return new StateIndex(byName);
    }
  }

  /** The URIs of the workflows with such a state. Only names with the pattern's prefix are read. */
  Set<String> workflowsWith(NamePattern pattern) {
    if (pattern.isExact()) {
      return workflowsByName.getOrDefault(pattern.prefix(), Set.of());
    }
    Set<String> found = new HashSet<>();
    for (var entry : workflowsByName.tailMap(pattern.prefix()).entrySet()) {
      if (!entry.getKey().startsWith(pattern.prefix())) {
        break;
      } else if (pattern.matchesFolded(entry.getKey())) {
        found.addAll(entry.getValue());
      }
    }
    return found;
  }

  Set<String> names() {
    return workflowsByName.keySet();
  }
}

package org.wql.procedures.graph;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.neo4j.graphdb.Node;
import org.wql.engine.model.Workflow;

/**
 * A discovered workflow whose stored states lag behind its records. Readers discover it anew in
 * memory, and whoever saves it next stores that.
 */
final class OutdatedWorkflows {
  private static final String ATTRIBUTE = "outdated";
  private static final String MARK = ElementProperties.attributeKey(ATTRIBUTE);
  private static final String ENDS_WITH = ElementProperties.attributeKey(Workflow.ENDS_WITH);

  private OutdatedWorkflows() {}

  static boolean isMarked(Node workflow) {
    return workflow.hasProperty(MARK);
  }

  static boolean isMarked(Workflow stored) {
    return stored.attributes().containsKey(ATTRIBUTE)
        && stored.semantics() == Workflow.Semantics.DIRECTLY_FOLLOWS;
  }

  /** Each batch may show other activities that a wildcard among the endings means. */
  static void mark(Node workflow, Set<String> endsWith) {
    SortedSet<String> endings = new TreeSet<>(endsWith);
    if (workflow.getProperty(ENDS_WITH, null) instanceof String[] earlier) {
      endings.addAll(List.of(earlier));
    }
    if (endsWith.isEmpty()) {
      workflow.removeProperty(ENDS_WITH);
    } else {
      ElementProperties.update(
          workflow,
          workflow.getProperties(ENDS_WITH),
          Map.of(ENDS_WITH, endings.toArray(String[]::new)));
    }
    if (!isMarked(workflow)) {
      workflow.setProperty(MARK, true);
    }
  }

  static Set<String> endings(Workflow stored) {
    return stored.attributes().get(Workflow.ENDS_WITH) instanceof List<?> names
        ? names.stream().map(String::valueOf).collect(Collectors.toCollection(TreeSet::new))
        : Set.of();
  }
}

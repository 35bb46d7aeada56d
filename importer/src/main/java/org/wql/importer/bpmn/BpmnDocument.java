package org.wql.importer.bpmn;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.ImportAssumption;
import org.wql.engine.model.State;
import org.wql.engine.model.Workflow;

/** The file that is being read, and what its reader has to tell the user. */
public final class BpmnDocument {
  static final String WHOLE_FILE = "";

  private static final int MOST_LISTED = 8;

  private final String name;
  private final Set<String> warnings = new LinkedHashSet<>();

  /** By the id of a flow node, or under {@link #WHOLE_FILE}. */
  private final Map<String, List<ImportAssumption>> assumptions = new HashMap<>();

  BpmnDocument(String name) {
    this.name = name;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** Warns of several items at once, if there are any. */
  void warn(String lead, Collection<String> items) {
    if (!items.isEmpty()) {
      warn(listed(lead, items));
    }
  }

  /** A sentence that ends in the first few items. */
  public static String listed(String lead, Collection<String> items) {
    String listed = items.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    int more = items.size() - MOST_LISTED;
    return lead + ": " + listed + (more > 0 ? " and " + more + " more." : ".");
  }

  /** Warns now, and again with each answer on these topics that the flow node takes part in. */
  void assume(String node, String text, ImportAssumption.Topic... topics) {
    warn(text);
    for (ImportAssumption.Topic topic : topics) {
      assumptions
          .computeIfAbsent(node, key -> new ArrayList<>())
          .add(new ImportAssumption(topic, text));
    }
  }

  Workflow withAssumptions(Workflow workflow) {
    List<State> states =
        workflow.states().stream()
            .map(
                state ->
                    state.withAttributes(
                        with(state.attributes(), BpmnAttributes.text(state, BpmnAttributes.ID))))
            .toList();
    return workflow
        .with(states, workflow.transitions())
        .withAttributes(with(workflow.attributes(), WHOLE_FILE));
  }

  private Map<String, Object> with(Map<String, Object> attributes, String node) {
    return ImportAssumption.addedTo(attributes, assumptions.getOrDefault(node, List.of()));
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  WqlException error(String cause) {
    return new WqlException(ErrorCode.IMPORT, name + ": " + cause);
  }

  WqlException error(int line, String cause) {
    return new WqlException(ErrorCode.IMPORT, name + ", line " + line + ": " + cause);
  }
}

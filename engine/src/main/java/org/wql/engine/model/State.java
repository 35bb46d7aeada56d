package org.wql.engine.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A step, branch, composite or region.
 *
 * @param parent the URI of the composite or region around it; null at the top level
 */
public record State(
    String uri,
    @Nullable String name,
    StateType type,
    @Nullable String parent,
    Values values,
    Map<String, Object> attributes)
    implements Element {

  public State {
    attributes = Map.copyOf(attributes);
  }

  public State(String uri, @Nullable String name, StateType type, @Nullable String parent) {
    this(uri, name, type, parent, Values.NONE, Map.of());
  }

  public BpmnNode bpmn() {
    return new BpmnNode(this);
  }

  public State withParent(@Nullable String newParent) {
    return new State(uri, name, type, newParent, values, attributes);
  }

  public State withAttributes(Map<String, Object> newAttributes) {
    return new State(uri, name, type, parent, values, newAttributes);
  }

  public State withValues(Values newValues) {
    return new State(uri, name, type, parent, newValues, attributes);
  }
}

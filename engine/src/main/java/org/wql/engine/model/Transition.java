package org.wql.engine.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * A way from one state to another.
 *
 * @param source a state's URI
 * @param target a state's URI
 * @param guard as it was written; it need not parse
 */
public record Transition(
    String uri,
    @Nullable String name,
    String source,
    String target,
    @Nullable Double probability,
    @Nullable String guard,
    Values values,
    Map<String, Object> attributes)
    implements Element {

  public Transition {
    if (probability != null) {
      requireProbability(probability);
    }
    attributes = Map.copyOf(attributes);
  }

  public Transition(String uri, String source, String target) {
    this(uri, null, source, target, null, null, Values.NONE, Map.of());
  }

  public static void requireProbability(double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new WqlException(
          ErrorCode.VALUE, "A probability must lie between 0 and 1, but is " + probability + ".");
    }
  }

  public BpmnFlow bpmn() {
    return new BpmnFlow(this);
  }

  public Transition withProbability(@Nullable Double newProbability) {
    return new Transition(uri, name, source, target, newProbability, guard, values, attributes);
  }

  public Transition withGuard(@Nullable String newGuard) {
    return new Transition(uri, name, source, target, probability, newGuard, values, attributes);
  }

  public Transition withAttributes(Map<String, Object> newAttributes) {
    return new Transition(uri, name, source, target, probability, guard, values, newAttributes);
  }

  public Transition withValues(Values newValues) {
    return new Transition(uri, name, source, target, probability, guard, newValues, attributes);
  }
}

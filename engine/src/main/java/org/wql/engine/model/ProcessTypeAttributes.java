package org.wql.engine.model;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The attributes in which the workflow of a process type keeps its variables, maps and roles. A
 * list of pairs holds each pair's two items one after the other.
 */
public final class ProcessTypeAttributes {
  /** On the state of an activity type or process type: its URI. */
  public static final String ACTIVITY_TYPE = "activityType";

  /** On the composite of a method: true. */
  public static final String METHOD = "method";

  /** The URIs of the input variables, in the order of their names in {@link #READS}. */
  public static final String INPUTS = "inputs";

  public static final String READS = "reads";

  /** The URIs of the output variables, in the order of their names in {@link #WRITES}. */
  public static final String OUTPUTS = "outputs";

  public static final String WRITES = "writes";

  /** On a method: the inputs of its activities that its hmap feeds. */
  public static final String FED = "fed";

  /** On a process type: pairs of one of its inputs and an input of an activity. */
  public static final String INPUT_MAP = "inputMap";

  /** On a process type: pairs of one of its outputs and an output of an activity. */
  public static final String OUTPUT_MAP = "outputMap";

  public static final String ROLES = "roles";

  /** On a workflow: pairs of a role and another whose steps it may do. */
  public static final String ACTS_AS = "actsAs";

  /** On a workflow: pairs of a role's URI and its name. */
  public static final String ROLE_NAMES = "roleNames";

  private ProcessTypeAttributes() {}

  /** An attribute as a list of texts, even if an edit with Cypher made it a single value. */
  public static List<String> list(Map<String, Object> attributes, String attribute) {
    Object value = attributes.getOrDefault(attribute, List.of());
    return (value instanceof List<?> items ? items : List.of(value))
        .stream().map(String::valueOf).toList();
  }

  public static List<Map.Entry<String, String>> pairs(
      Map<String, Object> attributes, String attribute) {
    List<String> items = list(attributes, attribute);
    return IntStream.range(0, items.size() / 2)
        .mapToObj(pair -> Map.entry(items.get(2 * pair), items.get(2 * pair + 1)))
        .toList();
  }
}

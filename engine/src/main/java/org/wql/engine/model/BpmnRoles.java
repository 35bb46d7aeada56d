package org.wql.engine.model;

/** What BPMN would call a state. States of other origins are judged by their type. */
public final class BpmnRoles {
  private BpmnRoles() {}

  /** The name of its BPMN element, such as userTask; else empty. */
  public static String kind(Element element) {
    return element.attributes().get("kind") instanceof String kind ? kind : "";
  }

  public static boolean isEvent(State state) {
    return state.type() == StateType.INITIAL
        || state.type() == StateType.FINAL
        || kind(state).endsWith("Event");
  }

  public static boolean isGateway(State state) {
    return state.type() == StateType.BRANCH
        || state.type() == StateType.SPLIT
        || state.type() == StateType.JOIN;
  }

  public static boolean isActivity(State state) {
    return !isEvent(state) && !isGateway(state) && state.type() != StateType.REGION;
  }
}

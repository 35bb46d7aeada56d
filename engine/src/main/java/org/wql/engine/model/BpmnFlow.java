package org.wql.engine.model;

/** What BPMN says about a transition. One of another origin is a plain sequence flow. */
public record BpmnFlow(Transition transition) {
  /** Whether it ties an activity to one of its boundary events. */
  public boolean isAttachment() {
    return BpmnAttributes.hasKind(transition, BpmnAttributes.ATTACHMENT);
  }

  /** Whether it stands for the loop marker of an activity. */
  public boolean isLoopMarker() {
    return BpmnAttributes.hasKind(transition, BpmnAttributes.LOOP);
  }

  public boolean isSequenceFlow() {
    return !isAttachment() && !isLoopMarker();
  }

  public boolean isDefault() {
    return BpmnAttributes.is(transition, BpmnAttributes.DEFAULT);
  }

  /** Whether it has a condition, be it one that WQL cannot read. */
  public boolean isConditional() {
    return transition.guard() != null || !BpmnAttributes.text(transition, "condition").isEmpty();
  }

  /** Its position among the flows of its file, from 1; 0 if that was not stored. */
  public long order() {
    return BpmnAttributes.count(transition, BpmnAttributes.ORDER);
  }

  public boolean routesAsProsimos() {
    return BpmnAttributes.text(transition, BpmnAttributes.ROUTING).equals(BpmnAttributes.PROSIMOS);
  }
}

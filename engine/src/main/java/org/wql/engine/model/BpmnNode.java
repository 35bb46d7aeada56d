package org.wql.engine.model;

import java.util.Locale;
import java.util.OptionalLong;

/** What BPMN says about a state. One of another origin is judged by its type. */
public record BpmnNode(State state) {
  /** The elements whose kind matters to how a diagram runs. */
  public enum Kind {
    BOUNDARY_EVENT("boundaryEvent"),
    CATCH_EVENT("intermediateCatchEvent"),
    THROW_EVENT("intermediateThrowEvent"),
    EXCLUSIVE_GATEWAY("exclusiveGateway"),
    PARALLEL_GATEWAY("parallelGateway"),
    INCLUSIVE_GATEWAY("inclusiveGateway"),
    COMPLEX_GATEWAY("complexGateway"),
    EVENT_BASED_GATEWAY("eventBasedGateway"),
    AD_HOC_SUB_PROCESS("adHocSubProcess"),
    /** A state that BPMN did not draw. */
    NONE("");

    private final String element;

    Kind(String element) {
      this.element = element;
    }
  }

  /** What an event throws or waits for. */
  public enum Trigger {
    TIMER,
    ERROR,
    ESCALATION,
    CANCEL,
    TERMINATE,
    COMPENSATE,
    LINK;

    private final String stored = name().toLowerCase(Locale.ROOT);
  }

  /** How the instances of a multi-instance activity run. */
  public enum Instances {
    ONE,
    SEQUENTIAL,
    PARALLEL
  }

  /** The name of its element, such as userTask; else empty. */
  public String element() {
    return BpmnAttributes.text(state, BpmnAttributes.KIND);
  }

  public boolean is(Kind kind) {
    return BpmnAttributes.hasKind(state, kind.element);
  }

  public boolean has(Trigger trigger) {
    return BpmnAttributes.hasTrigger(state, trigger.stored);
  }

  public boolean isEvent() {
    return state.type() == StateType.INITIAL
        || state.type() == StateType.FINAL
        || element().endsWith("Event");
  }

  public boolean isGateway() {
    return state.type() == StateType.BRANCH || isConcurrent();
  }

  public boolean isActivity() {
    return !isEvent() && !isGateway() && state.type() != StateType.REGION;
  }

  /** Whether it is a parallel or an inclusive gateway. */
  public boolean isConcurrent() {
    return state.type() == StateType.SPLIT || state.type() == StateType.JOIN;
  }

  public boolean isInclusive() {
    return is(Kind.INCLUSIVE_GATEWAY) || is(Kind.COMPLEX_GATEWAY);
  }

  public boolean routesAsProsimos() {
    return BpmnAttributes.text(state, BpmnAttributes.ROUTING).equals(BpmnAttributes.PROSIMOS);
  }

  /** Whether an event ends the activity or the process beside which it waits. */
  public boolean interrupts() {
    return !BpmnAttributes.text(state, BpmnAttributes.INTERRUPTING).equals("false");
  }

  /** Whether it is a timer that knows its duration, and so fires by time and not by chance. */
  public boolean isRunningTimer() {
    return has(Trigger.TIMER) && state.values().time() != null;
  }

  /** The variable that holds a timer's duration; else empty. */
  public String timerVariable() {
    return BpmnAttributes.text(state, BpmnAttributes.TIMER_VARIABLE);
  }

  /** How often a timer fires at most; 0 for no limit. */
  public long repeats() {
    return state.attributes().containsKey(BpmnAttributes.REPEATS)
        ? BpmnAttributes.count(state, BpmnAttributes.REPEATS)
        : 1;
  }

  /** The code of an error or an escalation; else empty. */
  public String code() {
    return BpmnAttributes.text(state, BpmnAttributes.CODE);
  }

  public boolean isEventSubProcess() {
    return BpmnAttributes.is(state, BpmnAttributes.TRIGGERED_BY_EVENT);
  }

  public boolean isForCompensation() {
    return BpmnAttributes.is(state, BpmnAttributes.FOR_COMPENSATION);
  }

  public Instances instances() {
    return switch (BpmnAttributes.text(state, BpmnAttributes.LOOP)) {
      case "sequential" -> Instances.SEQUENTIAL;
      case "parallel" -> Instances.PARALLEL;
      default -> Instances.ONE;
    };
  }

  /** The number of instances as written: a number or an expression; else empty. */
  public String cardinality() {
    return BpmnAttributes.text(state, BpmnAttributes.INSTANCES);
  }

  /** Whether the number of instances is written as a number. */
  public boolean hasFixedCardinality() {
    return state.attributes().get(BpmnAttributes.INSTANCES) instanceof Number;
  }

  /** Whether a loop may run its activity no time at all. */
  public boolean testsBefore() {
    return BpmnAttributes.is(state, BpmnAttributes.TEST_BEFORE);
  }

  /** The most passes of a loop: empty if none is written, 0 if that is no positive number. */
  public OptionalLong loopMaximum() {
    return BpmnAttributes.text(state, BpmnAttributes.LOOP_MAXIMUM).isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(BpmnAttributes.count(state, BpmnAttributes.LOOP_MAXIMUM));
  }
}

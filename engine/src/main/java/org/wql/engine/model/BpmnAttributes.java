package org.wql.engine.model;

import java.util.Optional;

/** The attributes in which a stored diagram keeps what BPMN says about its elements. */
public final class BpmnAttributes {
  public static final String ID = "id";
  public static final String KIND = "kind";
  public static final String DEFAULT = "default";
  public static final String TRIGGER = "trigger";
  public static final String CODE = "code";
  public static final String INTERRUPTING = "interrupting";
  public static final String REPEATS = "repeats";
  public static final String LOOP = "loop";
  public static final String LOOP_MAXIMUM = "loopMaximum";
  public static final String TEST_BEFORE = "testBefore";
  public static final String INSTANCES = "instances";
  public static final String CALLED_ELEMENT = "calledElement";
  public static final String CALLS = "calls";
  public static final String TRIGGERED_BY_EVENT = "triggeredByEvent";
  public static final String OUTER_LANES = "outerLanes";
  public static final String FOR_COMPENSATION = "forCompensation";

  /** A sequence flow's position among those of its file, from 1. */
  public static final String ORDER = "order";

  /** The tool whose rules a gateway follows, where they are not the standard's. */
  public static final String ROUTING = "routing";

  public static final String PROSIMOS = "prosimos";

  /** The variable that holds a timer's duration. */
  public static final String TIMER_VARIABLE = "timerVariable";

  /** The kind of the transition from an activity to one of its boundary events. */
  public static final String ATTACHMENT = "attachment";

  /** The kind of the transition from a link's throwing event to its catching one. */
  public static final String LINK = "link";

  private BpmnAttributes() {}

  /** The attribute as text; empty if the element does not have it. */
  public static String text(Element element, String attribute) {
    return String.valueOf(element.attributes().getOrDefault(attribute, ""));
  }

  public static boolean is(Element element, String attribute) {
    return text(element, attribute).equals("true");
  }

  public static boolean hasKind(Element element, String kind) {
    return text(element, KIND).equals(kind);
  }

  public static boolean hasTrigger(State event, String trigger) {
    return text(event, TRIGGER).equals(trigger);
  }

  /** A whole number above 0, or else 0. */
  public static long count(Element element, String attribute) {
    return element.attributes().get(attribute) instanceof Number number
        ? Math.max(0, number.longValue())
        : 0;
  }

  /**
   * The notice for a diagram that the first release imported, which kept no resources. It numbered
   * no flows either, and that tells it from a later one.
   */
  public static Optional<String> reimportNotice(Workflow diagram) {
    boolean first =
        diagram.semantics() == Workflow.Semantics.BPMN
            && diagram.load().isEmpty()
            && diagram.attributes().containsKey(ID)
            && diagram.transitions().stream().anyMatch(flow -> flow.attributes().containsKey(ID))
            && diagram.transitions().stream()
                .noneMatch(flow -> flow.attributes().containsKey(ORDER));
    return Optional.of(
            "An earlier release imported \"%s\", and kept no resources, timetables or arrivals. If its file has any, import it again to get them."
                .formatted(diagram.label()))
        .filter(notice -> first);
  }

  public static String quoted(Element element) {
    return '"' + element.label() + '"';
  }
}

package org.wql.engine.plan;

import java.util.List;

/** One way to tell which states are meant. */
public sealed interface Trait {
  /** The roles, the state types and BPMN's kinds of flow node. */
  List<String> TYPES =
      List.of(
          "Activity",
          "Event",
          "Gateway",
          "Split",
          "Join",
          "Initial",
          "Final",
          "Simple",
          "Branch",
          "Composite",
          "Region",
          "task",
          "userTask",
          "serviceTask",
          "sendTask",
          "receiveTask",
          "manualTask",
          "scriptTask",
          "businessRuleTask",
          "callActivity",
          "subProcess",
          "adHocSubProcess",
          "transaction",
          "startEvent",
          "endEvent",
          "intermediateCatchEvent",
          "intermediateThrowEvent",
          "boundaryEvent",
          "exclusiveGateway",
          "inclusiveGateway",
          "parallelGateway",
          "eventBasedGateway",
          "complexGateway");

  /** A name, which may hold wildcards. */
  record HasName(String name) implements Trait {}

  /** One of {@link #TYPES}. */
  record Typed(String type) implements Trait {}

  record Identified(Ref uri) implements Trait {}

  /** The state that a variable is bound to. */
  record Same(PatternVariable variable) implements Trait {}
}

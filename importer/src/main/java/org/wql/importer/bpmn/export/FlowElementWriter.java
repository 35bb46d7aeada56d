package org.wql.importer.bpmn.export;

import static org.wql.engine.model.BpmnAttributes.text;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.Measure;
import org.wql.engine.model.ProcessTypeAttributes;
import org.wql.engine.model.State;
import org.wql.engine.model.TimerDuration;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.numbers.Distribution;
import org.wql.importer.bpmn.Conditions;
import org.wql.importer.bpmn.DiagramLayout;
import org.wql.importer.bpmn.DiagramLayout.Edge;
import org.wql.importer.bpmn.DiagramLayout.EdgeKind;

/**
 * Writes activities, events, gateways and sequence flows, with their parts in the schema's order.
 */
final class FlowElementWriter {
  private static final Set<String> CONTAINERS =
      Set.of("subProcess", "transaction", "adHocSubProcess");
  private static final Set<String> OTHER_KINDS =
      Set.of(
          "task",
          "userTask",
          "manualTask",
          "serviceTask",
          "scriptTask",
          "sendTask",
          "receiveTask",
          "businessRuleTask",
          "callActivity",
          "startEvent",
          "endEvent",
          "boundaryEvent",
          "intermediateCatchEvent",
          "intermediateThrowEvent",
          "exclusiveGateway",
          "inclusiveGateway",
          "parallelGateway",
          "eventBasedGateway",
          "complexGateway");
  private static final Set<String> PLAIN_TRIGGERS =
      Set.of("message", "signal", "cancel", "compensate", "terminate");

  private final Workflow diagram;
  private final XmlIds ids;
  private final XmlOutput xml;
  private final Consumer<String> inside;
  private final Map<String, List<Edge>> dataFlows;

  /** The id of each error or escalation, by its trigger and code. */
  private final Map<List<String>, String> thrown = new LinkedHashMap<>();

  /** The consumer writes what lies in the sub-process with the given id. */
  FlowElementWriter(
      Workflow diagram, DiagramLayout layout, XmlIds ids, XmlOutput xml, Consumer<String> inside) {
    this.diagram = diagram;
    this.ids = ids;
    this.xml = xml;
    this.inside = inside;
    this.dataFlows =
        layout.edges().stream()
            .filter(
                edge -> edge.kind() == EdgeKind.DATA_INPUT || edge.kind() == EdgeKind.DATA_OUTPUT)
            .collect(
                Collectors.groupingBy(
                    edge -> edge.kind() == EdgeKind.DATA_INPUT ? edge.target() : edge.source()));
  }

  static boolean isContainer(State node) {
    return CONTAINERS.contains(node.bpmn().element());
  }

  void write(@Nullable String scope) {
    List<State> nodes = diagram.children(scope);
    nodes.forEach(this::node);
    flows(nodes.stream().flatMap(node -> diagram.outgoing(node.uri()).stream()))
        .forEach(this::flow);
  }

  private static List<Transition> flows(Stream<Transition> ways) {
    return ways.filter(way -> BpmnAttributes.hasKind(way, "sequenceFlow"))
        .sorted(Comparator.comparingLong(way -> way.bpmn().order()))
        .toList();
  }

  private String element(State node) {
    String kind = node.bpmn().element();
    if (!isContainer(node) && !diagram.children(node.uri()).isEmpty()) {
      return "subProcess";
    } else if (kind.equals("boundaryEvent") && LayeredLayout.host(diagram, node).isEmpty()) {
      return "intermediateCatchEvent";
    } else if (isContainer(node) || OTHER_KINDS.contains(kind)) {
      return kind;
    }
    return kind.endsWith("Gateway") ? "exclusiveGateway" : "task";
  }

  private void node(State node) {
    String element = element(node);
    List<Transition> leaving = flows(diagram.outgoing(node.uri()).stream());
    boolean isActivity = !element.endsWith("Event") && !element.endsWith("Gateway");
    boolean hasDefault = isActivity || element.matches("(exclusive|inclusive|complex)Gateway");
    String continues = node.bpmn().interrupts() ? "" : "false";
    xml.open(
        element,
        "id",
        node.uri(),
        "name",
        Objects.requireNonNullElse(node.name(), ""),
        "default",
        leaving.stream()
            .filter(flow -> hasDefault && flow.bpmn().isDefault())
            .map(Transition::uri)
            .findFirst()
            .orElse(""),
        "attachedToRef",
        element.equals("boundaryEvent") ? LayeredLayout.host(diagram, node).orElse("") : "",
        "cancelActivity",
        element.equals("boundaryEvent") ? continues : "",
        "isInterrupting",
        element.equals("startEvent") ? continues : "",
        "triggeredByEvent",
        flag(node, BpmnAttributes.TRIGGERED_BY_EVENT, CONTAINERS.contains(element)),
        "isForCompensation",
        flag(node, BpmnAttributes.FOR_COMPENSATION, isActivity),
        "calledElement",
        element.equals("callActivity")
            ? XmlIds.valid(text(node, BpmnAttributes.CALLED_ELEMENT))
            : "");
    xml.text("documentation", text(node, "documentation"));
    flows(diagram.incoming(node.uri()).stream()).forEach(flow -> xml.text("incoming", flow.uri()));
    leaving.forEach(flow -> xml.text("outgoing", flow.uri()));
    data(dataFlows.getOrDefault(node.uri(), List.of()));
    if (isActivity) {
      ProcessTypeAttributes.list(node.attributes(), "performers")
          .forEach(name -> xml.empty("performer", "name", name));
      marker(node);
    } else if (element.endsWith("Event")) {
      trigger(node);
    }
    if (CONTAINERS.contains(element)) {
      inside.accept(node.uri());
    }
    xml.close();
  }

  private static String flag(State node, String attribute, boolean isAllowed) {
    return isAllowed && BpmnAttributes.is(node, attribute) ? "true" : "";
  }

  private void data(List<Edge> associations) {
    List<Edge> inputs =
        associations.stream().filter(edge -> edge.kind() == EdgeKind.DATA_INPUT).toList();
    String placeholder = inputs.isEmpty() ? "" : ids.fresh("Property");
    if (!inputs.isEmpty()) {
      xml.empty("property", "id", placeholder, "name", DiagramLayout.TARGET_PLACEHOLDER);
    }
    for (Edge input : inputs) {
      xml.open("dataInputAssociation", "id", input.id()).text("sourceRef", input.source());
      xml.text("targetRef", placeholder);
      xml.close();
    }
    for (Edge output : associations) {
      if (output.kind() == EdgeKind.DATA_OUTPUT) {
        xml.open("dataOutputAssociation", "id", output.id()).text("targetRef", output.target());
        xml.close();
      }
    }
  }

  private Optional<Transition> way(List<Transition> ways, String kind) {
    return ways.stream().filter(way -> BpmnAttributes.hasKind(way, kind)).findFirst();
  }

  private void marker(State activity) {
    String loop = text(activity, BpmnAttributes.LOOP);
    Optional<Transition> again = way(diagram.outgoing(activity.uri()), BpmnAttributes.LOOP);
    if (again.isPresent()) {
      long maximum = BpmnAttributes.count(activity, BpmnAttributes.LOOP_MAXIMUM);
      xml.open(
          "standardLoopCharacteristics",
          "testBefore",
          flag(activity, BpmnAttributes.TEST_BEFORE, true),
          "loopMaximum",
          maximum == 0 ? "" : Long.toString(maximum));
      xml.expression("loopCondition", Objects.requireNonNullElse(again.get().guard(), ""));
      xml.close();
    } else if (loop.equals("sequential") || loop.equals("parallel")) {
      xml.open(
          "multiInstanceLoopCharacteristics",
          "isSequential",
          String.valueOf(loop.equals("sequential")));
      xml.expression("loopCardinality", text(activity, BpmnAttributes.INSTANCES));
      xml.close();
    }
  }

  private void trigger(State event) {
    String trigger = text(event, BpmnAttributes.TRIGGER);
    String element = trigger + "EventDefinition";
    String code = text(event, BpmnAttributes.CODE);
    switch (trigger) {
      case "timer" -> {
        xml.open(element);
        timer(event);
        xml.close();
      }
      case "error", "escalation" ->
          xml.empty(
              element,
              trigger + "Ref",
              code.isEmpty()
                  ? ""
                  : thrown.computeIfAbsent(List.of(trigger, code), key -> ids.fresh(trigger)));
      case "conditional" -> {
        String condition = text(event, "condition");
        xml.open(element).expression("condition", condition.isEmpty() ? " " : condition);
        xml.close();
      }
      case BpmnAttributes.LINK ->
          xml.empty(
              element,
              "name",
              way(diagram.outgoing(event.uri()), BpmnAttributes.LINK)
                  .map(Transition::target)
                  .orElse(event.uri()));
      default -> {
        if (PLAIN_TRIGGERS.contains(trigger)) {
          xml.empty(element);
        }
      }
    }
  }

  /**
   * The author's text, unless the time was set since. The parameters hold a random time in full.
   */
  private void timer(State event) {
    String written = text(event, "timer");
    Value time = event.values().time();
    boolean repeats = event.attributes().containsKey(BpmnAttributes.REPEATS);
    if (time != null) {
      double mean = Distribution.of(time, Measure.TIME).mean();
      if (mean < Long.MAX_VALUE
          && TimerDuration.parse(written).filter(timer -> timer.seconds() == mean).isEmpty()) {
        long count = BpmnAttributes.count(event, BpmnAttributes.REPEATS);
        written =
            (repeats ? "R" + (count == 0 ? "" : count) + "/" : "")
                + "PT"
                + BigDecimal.valueOf(Math.rint(mean * 1000) / 1000)
                    .stripTrailingZeros()
                    .toPlainString()
                + "S";
      }
    }
    if (repeats || written.matches("(?s)R\\d*/.*")) {
      xml.expression("timeCycle", written);
    } else {
      xml.expression(written.matches("(?s)\\d{4}-.*") ? "timeDate" : "timeDuration", written);
    }
  }

  private void flow(Transition flow) {
    xml.open(
        "sequenceFlow",
        "id",
        flow.uri(),
        "name",
        Objects.requireNonNullElse(flow.name(), ""),
        "sourceRef",
        flow.source(),
        "targetRef",
        flow.target());
    xml.text("documentation", text(flow, "documentation"));
    String guard = flow.guard();
    String written = text(flow, "condition");
    if (guard != null) {
      xml.expression(
          "conditionExpression", guard.equals(Conditions.guard(written)) ? written : guard);
    } else if (flow.bpmn().isDefault() || Conditions.isShare(written)) {
      xml.expression("conditionExpression", written);
    }
    xml.close();
  }

  void writeThrownCodes() {
    thrown.forEach(
        (kind, id) -> xml.empty(kind.get(0), "id", id, kind.get(0) + "Code", kind.get(1)));
  }
}

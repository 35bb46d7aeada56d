package org.wql.tests.bpmn;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Writes a BPMN file from chains of flows such as {@code start > A > and1 > B}. An element that is
 * not declared is a task, unless its id starts with start, end, xor, and or or.
 */
final class Drawing {
  private static final Map<String, String> KINDS =
      Map.of(
          "start", "startEvent",
          "end", "endEvent",
          "xor", "exclusiveGateway",
          "and", "parallelGateway",
          "or", "inclusiveGateway");

  private final Map<String, String> nodes = new LinkedHashMap<>();
  private final List<String> flows = new ArrayList<>();

  static Drawing of(String... chains) {
    Drawing drawing = new Drawing();
    Stream.of(chains).forEach(drawing::chain);
    return drawing;
  }

  Drawing chain(String chain) {
    String[] ids = chain.split(" > ", -1);
    for (int i = 0; i < ids.length; i++) {
      if (!nodes.containsKey(ids[i])) {
        node(KINDS.getOrDefault(ids[i].replaceAll("\\d.*", ""), "task"), ids[i], "", "");
      }
      if (i > 0) {
        flow(ids[i - 1], ids[i], "");
      }
    }
    return this;
  }

  /** A flow whose id is source-target. */
  Drawing flow(String source, String target, String condition) {
    flows.add(
        "<sequenceFlow id='%1$s-%2$s' sourceRef='%1$s' targetRef='%2$s'><conditionExpression><![CDATA[%3$s]]></conditionExpression></sequenceFlow>"
            .formatted(source, target, condition));
    return this;
  }

  Drawing node(String kind, String id, String attributes, String content) {
    nodes.put(
        id,
        "<%1$s id='%2$s' name='%2$s' %3$s>%4$s</%1$s>".formatted(kind, id, attributes, content));
    return this;
  }

  Drawing task(String id, String marker) {
    return node("task", id, "", marker);
  }

  Drawing subProcess(String id, Drawing inside) {
    return node("subProcess", id, "", inside.content());
  }

  Drawing event(String kind, String id, String trigger) {
    return node(kind, id, "", trigger);
  }

  Drawing boundary(String id, String host, boolean interrupts, String trigger) {
    String attributes = "attachedToRef='%s' cancelActivity='%s'".formatted(host, interrupts);
    return node("boundaryEvent", id, attributes, trigger);
  }

  static String trigger(String kind) {
    return "<" + kind + "EventDefinition/>";
  }

  static String timer(String iso) {
    String kind = iso.startsWith("R") ? "timeCycle" : "timeDuration";
    return "<timerEventDefinition><%1$s>%2$s</%1$s></timerEventDefinition>".formatted(kind, iso);
  }

  static String instances(String count, boolean sequential) {
    return "<multiInstanceLoopCharacteristics isSequential='%s'><loopCardinality>%s</loopCardinality></multiInstanceLoopCharacteristics>"
        .formatted(sequential, count);
  }

  /**
   * Puts concurrent flows that take no time and do not nest before the start event, which must be
   * "start". The diagram then means the same, but can only run with tokens.
   */
  Drawing crossed() {
    Drawing copy = new Drawing();
    copy.nodes.putAll(nodes);
    copy.flows.addAll(flows);
    copy.node("intermediateThrowEvent", "start", "", "");
    return copy.chain("start0x > and1x > and2x > and3x > and4x > start")
        .chain("and1x > and3x")
        .chain("and2x > and4x");
  }

  String content() {
    return String.join("\n", nodes.values()) + "\n" + String.join("\n", flows);
  }

  String xml() {
    return file("<process id='process'>" + content() + "</process>");
  }

  static String file(String content) {
    return "<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'"
        + " xmlns:qbp='http://www.qbp-simulator.com/Schema201212'>\n"
        + content
        + "\n</definitions>";
  }
}

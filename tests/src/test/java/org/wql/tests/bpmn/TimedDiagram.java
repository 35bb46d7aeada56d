package org.wql.tests.bpmn;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * A random diagram whose course follows from its variables and its clock alone. Every flow out of a
 * gateway has a condition or is the default flow, since engines differ on the others.
 */
final class TimedDiagram {
  final Map<String, Integer> taskSeconds = new LinkedHashMap<>();
  final Map<String, Object> variables = new LinkedHashMap<>();

  private final Random random;
  private final Drawing top = new Drawing();
  private int count;

  TimedDiagram(long seed) {
    random = new Random(seed);
    random.nextInt();
    for (String name : List.of("x", "y", "z")) {
      variables.put(name, random.nextInt(4));
    }
    variables.put("wait", "PT" + seconds() + "S");
    process(top, 3);
  }

  String xml() {
    return top.xml().replace("<definitions ", "<definitions targetNamespace='urn:test' ");
  }

  /** Times are so varied that no two events fall on one instant. */
  private int seconds() {
    return 1000 + random.nextInt(100_000);
  }

  private String add(Drawing drawing, String kind, String attributes, String content) {
    String id = kind + ++count;
    drawing.node(kind, id, attributes, content);
    return id;
  }

  private String add(Drawing drawing, String kind) {
    return add(drawing, kind, "", "");
  }

  private void process(Drawing drawing, int depth) {
    String last = block(drawing, add(drawing, "startEvent"), depth);
    drawing.flow(block(drawing, last, depth - 1), add(drawing, "endEvent"), "");
  }

  private String task(Drawing drawing, String marker) {
    String id = add(drawing, "userTask", "", marker);
    taskSeconds.put(id, seconds());
    return id;
  }

  private static String after(Drawing drawing, String from, String next) {
    drawing.flow(from, next, "");
    return next;
  }

  private String timer() {
    return Drawing.timer(random.nextInt(4) == 0 ? "${wait}" : "PT" + seconds() + "S");
  }

  private String condition() {
    List<String> operators = List.of("gt", "lt", "ge", "le", "eq", "ne", ">", "<=", "==");
    return "${%s %s %d}"
        .formatted(
            "xyz".charAt(random.nextInt(3)),
            operators.get(random.nextInt(operators.size())),
            random.nextInt(4));
  }

  /** Adds a block after a node, and returns the block's last node. */
  private String block(Drawing drawing, String from, int depth) {
    return switch (depth <= 0 ? random.nextInt(2) : 2 + random.nextInt(9)) {
      case 0 -> after(drawing, from, task(drawing, ""));
      case 1 ->
          after(
              drawing,
              from,
              task(
                  drawing,
                  Drawing.instances(
                      List.of("0", "2", "${x}").get(random.nextInt(3)), random.nextBoolean())));
      case 2 -> block(drawing, block(drawing, from, depth - 1), depth - 1);
      case 3 -> gateways(drawing, from, "exclusiveGateway", depth);
      case 4 -> gateways(drawing, from, "inclusiveGateway", depth);
      case 5 -> gateways(drawing, from, "parallelGateway", depth);
      case 6 -> race(drawing, from, depth);
      case 7 -> deadline(drawing, from, depth);
      case 8 -> reminders(drawing, from);
      case 9 -> after(drawing, from, conditionalFlows(drawing));
      default -> after(drawing, from, earlyEnd(drawing, depth));
    };
  }

  private String gateways(Drawing drawing, String from, String kind, int depth) {
    boolean chooses = !kind.equals("parallelGateway");
    String split = after(drawing, from, add(drawing, kind));
    String join = add(drawing, kind);
    int ways = 2 + random.nextInt(2);
    int fallback = random.nextInt(ways);
    for (int way = 0; way < ways; way++) {
      String first = task(drawing, "");
      drawing.flow(split, first, chooses && way != fallback ? condition() : "");
      if (chooses && way == fallback) {
        drawing.node(kind, split, "default='%s-%s'".formatted(split, first), "");
      }
      drawing.flow(random.nextBoolean() ? first : block(drawing, first, depth - 1), join, "");
    }
    return join;
  }

  private String race(Drawing drawing, String from, int depth) {
    String gateway = after(drawing, from, add(drawing, "eventBasedGateway"));
    String join = add(drawing, "exclusiveGateway");
    for (String timer : List.of(timer(), Drawing.timer("PT" + seconds() + "S"))) {
      String event = after(drawing, gateway, add(drawing, "intermediateCatchEvent", "", timer));
      drawing.flow(block(drawing, event, depth - 1), join, "");
    }
    return join;
  }

  private String deadline(Drawing drawing, String from, int depth) {
    Drawing inside = new Drawing();
    boolean isTask = random.nextBoolean();
    if (!isTask) {
      process(inside, depth - 1);
    }
    String activity =
        after(
            drawing,
            from,
            isTask ? task(drawing, "") : add(drawing, "subProcess", "", inside.content()));
    String join = after(drawing, activity, add(drawing, "exclusiveGateway"));
    String event = add(drawing, "boundaryEvent", "attachedToRef='" + activity + "'", timer());
    drawing.flow(block(drawing, event, 0), join, "");
    return join;
  }

  private String reminders(Drawing drawing, String from) {
    String activity = after(drawing, from, task(drawing, ""));
    String cycle =
        List.of("", "R/", "R1/", "R2/").get(random.nextInt(4))
            + "PT"
            + (5000 + seconds() / 4)
            + "S";
    String event =
        add(
            drawing,
            "boundaryEvent",
            "cancelActivity='false' attachedToRef='" + activity + "'",
            Drawing.timer(cycle));
    drawing.flow(block(drawing, event, 0), add(drawing, "endEvent"), "");
    return activity;
  }

  /** A sub-process in which a task has conditional flows and a default one, none of which join. */
  private String conditionalFlows(Drawing drawing) {
    Drawing inside = new Drawing();
    String source = after(inside, add(inside, "startEvent"), task(inside, ""));
    for (int way = 0; way < 3; way++) {
      String next = task(inside, "");
      inside.flow(source, next, way < 2 ? condition() : "").flow(next, add(inside, "endEvent"), "");
      inside.node("userTask", source, "default='%s-%s'".formatted(source, next), "");
    }
    return add(drawing, "subProcess", "", inside.content());
  }

  /** A sub-process of two concurrent flows, one of which terminates it. */
  private String earlyEnd(Drawing drawing, int depth) {
    Drawing inside = new Drawing();
    String split = after(inside, add(inside, "startEvent"), add(inside, "parallelGateway"));
    for (String end : List.of(Drawing.trigger("terminate"), "")) {
      String first = after(inside, split, task(inside, ""));
      inside.flow(
          after(inside, block(inside, first, depth - 2), task(inside, "")),
          add(inside, "endEvent", "", end),
          "");
    }
    return add(drawing, "subProcess", "", inside.content());
  }
}

package org.wql.tests.bpmn;

import static org.wql.tests.bpmn.Drawing.instances;
import static org.wql.tests.bpmn.Drawing.timer;
import static org.wql.tests.bpmn.Drawing.trigger;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** A seeded diagram of nested blocks, with the facts that give it times, costs and odds. */
final class RandomDiagram {
  private final Random random;
  private final List<String> facts = new ArrayList<>();
  private final Drawing drawing = Drawing.of("start");
  private int ids;

  private final boolean allElements;

  RandomDiagram(long seed) {
    this(seed, false);
  }

  /** With all elements, it also has those that start extra tokens, and may run only with tokens. */
  RandomDiagram(long seed, boolean allElements) {
    this.allElements = allElements;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    drawing.chain(block(drawing, block(drawing, "start", 2), 2) + " > end");
  }

  Drawing drawing() {
    return drawing;
  }

  String facts() {
    return String.join(", ", facts);
  }

  private String id(String prefix) {
    return prefix + ++ids;
  }

  /** Draws a block after an element, and returns its last one. */
  private String block(Drawing in, String after, int depth) {
    if (allElements && depth > 0 && random.nextBoolean()) {
      return rarerBlock(in, after, depth);
    }
    return switch (depth == 0 ? 0 : random.nextInt(10)) {
      case 0 -> task(in, after);
      case 1 -> block(in, block(in, after, depth - 1), depth - 1);
      case 2 -> gateways(in, after, depth, "xor");
      case 3, 4 -> gateways(in, after, depth, "and");
      case 5 -> gateways(in, after, depth, "or");
      case 6 -> loop(in, after, depth);
      case 7 -> caught(in, task(in, after), timer("PT" + (1 + random.nextInt(5)) + "S"));
      case 8 -> caught(in, subProcess(in, after, depth, ""), timer("PT" + (2 + ids % 7) + "S"));
      default ->
          random.nextBoolean()
              ? subProcess(in, after, depth, trigger("terminate"))
              : caught(in, subProcess(in, after, depth, trigger("error")), trigger("error"));
    };
  }

  private String rarerBlock(Drawing in, String after, int depth) {
    return switch (random.nextInt(8)) {
      case 0 -> reminded(in, task(in, after), timer(random.nextBoolean() ? "R3/PT1S" : "PT2S"));
      case 1 ->
          reminded(in, subProcess(in, after, depth, trigger("escalation")), trigger("escalation"));
      case 2 -> marked(in, after, depth, instances("" + random.nextInt(3), random.nextBoolean()));
      case 3 ->
          marked(
              in,
              after,
              depth,
              "<standardLoopCharacteristics testBefore='%s'/>".formatted(random.nextBoolean()));
      case 4 -> race(in, after, depth);
      case 5 -> conditionalFlows(in, task(in, after), depth);
      case 6 -> handled(in, after, depth);
      default -> byChance(in, task(in, after));
    };
  }

  private String reminded(Drawing in, String host, String trigger) {
    String event = id("E");
    in.boundary(event, host, false, trigger);
    in.chain(task(in, event) + " > " + id("end"));
    return host;
  }

  private String byChance(Drawing in, String host) {
    facts.add("probability(\"%s\" -> \"E%d\") = 40%%".formatted(host, ids + 1));
    return random.nextBoolean()
        ? caught(in, host, trigger("message"))
        : reminded(in, host, trigger("message"));
  }

  private Drawing inside(int depth) {
    String start = id("start");
    Drawing inside = Drawing.of(start);
    return inside.chain(task(inside, block(inside, start, depth - 1)) + " > " + id("end"));
  }

  private String marked(Drawing in, String after, int depth, String marker) {
    String whole = id("S");
    in.node("subProcess", whole, "", marker + inside(depth).content()).chain(after + " > " + whole);
    return whole;
  }

  private String race(Drawing in, String after, int depth) {
    String gateway = id("G");
    String merge = id("xor");
    in.node("eventBasedGateway", gateway, "", "").chain(after + " > " + gateway);
    for (int i = 0; i < 2; i++) {
      String event = id("E");
      in.event("intermediateCatchEvent", event, trigger("message")).chain(gateway + " > " + event);
      facts.add("time(\"%s\") = exponential(2)".formatted(event));
      in.chain(block(in, event, depth - 1) + " > " + merge);
    }
    return merge;
  }

  /** An unconditional, a conditional and a default flow out of one task. */
  private String conditionalFlows(Drawing in, String task, int depth) {
    String join = id("or");
    List<String> firsts = List.of(id("xor"), id("xor"), id("xor"));
    firsts.forEach(first -> in.chain(block(in, first, depth - 1) + " > " + join));
    in.flow(task, firsts.get(0), "")
        .flow(task, firsts.get(1), "x > 1")
        .flow(task, firsts.get(2), "");
    in.node("task", task, "default='%s-%s'".formatted(task, firsts.get(2)), "");
    return join;
  }

  /** A sub-process with an event sub-process that a timer starts. */
  private String handled(Drawing in, String after, int depth) {
    String start = id("start");
    Drawing handler =
        Drawing.of(start)
            .node(
                "startEvent",
                start,
                "isInterrupting='%s'".formatted(random.nextBoolean()),
                timer("PT3S"));
    handler.chain(task(handler, start) + " > " + id("end"));
    String whole = id("S");
    in.subProcess(
            whole,
            inside(depth).node("subProcess", id("H"), "triggeredByEvent='true'", handler.content()))
        .chain(after + " > " + whole);
    return whole;
  }

  /** Times are small whole numbers, so that races often tie. */
  private String task(Drawing in, String after) {
    String task = id("T");
    in.task(task, random.nextInt(6) == 0 ? instances("2", random.nextBoolean()) : "");
    in.chain(after + " > " + task);
    facts.add("time(\"%s\") = %d".formatted(task, 1 + random.nextInt(5)));
    facts.add("cost(\"%s\") = %d".formatted(task, 1 + random.nextInt(9)));
    return task;
  }

  private String gateways(Drawing in, String after, int depth, String kind) {
    String split = id(kind);
    String join = id(kind);
    in.chain(after + " > " + split);
    for (int ways = 2 + random.nextInt(2); ways > 0; ways--) {
      in.chain(block(in, split, depth - 1) + " > " + join);
    }
    return join;
  }

  private String loop(Drawing in, String after, int depth) {
    String top = id("xor");
    String test = id("xor");
    in.chain(after + " > " + top);
    in.chain(block(in, top, depth - 1) + " > " + test + " > " + top);
    facts.add("probability(\"%s\" -> \"%s\") = 20%%".formatted(test, top));
    return test;
  }

  /** Two ways run side by side to end events, of which one has the trigger. */
  private String subProcess(Drawing in, String after, int depth, String trigger) {
    String fork = id("and");
    String end = id("end");
    Drawing inside = Drawing.of(id("start") + " > " + fork).event("endEvent", end, trigger);
    for (String last : random.nextBoolean() ? List.of(end, id("end")) : List.of(id("end"), end)) {
      inside.chain(block(inside, fork, depth - 1) + " > " + last);
    }
    String whole = id("S");
    in.subProcess(whole, inside).chain(after + " > " + whole);
    return whole;
  }

  private String caught(Drawing in, String host, String trigger) {
    String event = id("E");
    String merge = id("xor");
    in.boundary(event, host, true, trigger).chain(host + " > " + merge);
    in.chain(task(in, event) + " > " + merge);
    return merge;
  }
}

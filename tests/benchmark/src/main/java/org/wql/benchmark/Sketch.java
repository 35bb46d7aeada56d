package org.wql.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.model.WorkflowName;

/** A generated workflow, which can be written for WQL and for each peer. */
final class Sketch {
  static final String START = "start";
  static final String END = "end";

  /**
   * A state. Its time is lognormal if it has a deviation.
   *
   * @param parent empty at the top level
   */
  record Node(String name, StateType type, String parent, double time, double deviation) {}

  record Edge(String source, String target, double probability) {}

  private final String name;
  private final List<Node> nodes = new ArrayList<>();
  private final List<Edge> edges = new ArrayList<>();

  Sketch(String name) {
    this.name = name;
    add(START, StateType.INITIAL, "");
    add(END, StateType.FINAL, "");
  }

  void add(String state, StateType type, String parent) {
    nodes.add(new Node(state, type, parent, 0, 0));
  }

  void step(String state, String parent, double time, double deviation) {
    nodes.add(new Node(state, StateType.SIMPLE, parent, time, deviation));
  }

  void connect(String source, String target, double probability) {
    edges.add(new Edge(source, target, probability));
  }

  /** Shares the probability among the targets by their weights. */
  void branch(String source, Map<String, Integer> weights) {
    double sum = weights.values().stream().mapToInt(weight -> weight).sum();
    weights.forEach((target, weight) -> connect(source, target, weight / sum));
  }

  String name() {
    return name;
  }

  List<Node> nodes() {
    return nodes;
  }

  List<Edge> edges() {
    return edges;
  }

  String uri(String state) {
    return "urn:benchmark:" + name + "#" + state.replace(' ', '_');
  }

  /** The statements that store it. */
  String script() {
    String workflow = "<" + uri("workflow") + ">";
    StringJoiner elements = new StringJoiner(", ");
    StringJoiner parents = new StringJoiner("");
    StringJoiner times = new StringJoiner(", ");
    for (Node node : nodes) {
      elements.add("%s <%s>(\"%s\")".formatted(node.type.label(), uri(node.name), node.name));
      if (!node.parent.isEmpty()) {
        parents.add("SET <%s> AS PARENT FOR <%s>;".formatted(uri(node.parent), uri(node.name)));
      }
      if (node.time > 0) {
        Object time =
            node.deviation == 0
                ? node.time
                : "lognormal(" + node.time + ", " + node.deviation + ")";
        times.add("time(<%s>) = %s".formatted(uri(node.name), time));
      }
    }
    edges.forEach(
        edge ->
            elements.add(
                "edge(<%s>, <%s>, %s)"
                    .formatted(uri(edge.source), uri(edge.target), edge.probability)));
    return "CREATE WORKFLOW %s NAMED \"%s\"; ADD %s TO %s; %s %s"
        .formatted(
            workflow, name, elements, workflow, parents, times.length() == 0 ? "" : "SET " + times);
  }

  /** The model as the engine gets it from the database. */
  Workflow workflow() {
    List<State> states = new ArrayList<>();
    for (Node node : nodes) {
      Value time =
          node.deviation == 0
              ? new Value.Constant(node.time)
              : new Value.LogNormal(node.time, node.deviation);
      states.add(
          new State(
                  uri(node.name),
                  node.name,
                  node.type,
                  node.parent.isEmpty() ? null : uri(node.parent))
              .withValues(node.time == 0 ? Values.NONE : new Values(time, Map.of())));
    }
    List<Transition> transitions = new ArrayList<>();
    for (Edge edge : edges) {
      transitions.add(
          new Transition(uri("t" + transitions.size()), uri(edge.source), uri(edge.target))
              .withProbability(edge.probability));
    }
    return new Workflow(
        new WorkflowName(uri("workflow"), name),
        Workflow.Origin.DRAWN,
        states,
        transitions,
        Map.of());
  }

  List<String> stateTable() {
    Stream<String> rows =
        nodes.stream()
            .map(
                node ->
                    "%s\t%s\t%s\t%s\t%s"
                        .formatted(
                            node.name, node.type.label(), node.parent, node.time, node.deviation));
    return Stream.concat(Stream.of("name\ttype\tparent\ttime\tdeviation"), rows).toList();
  }

  List<String> transitionTable() {
    Stream<String> rows =
        edges.stream().map(edge -> edge.source + "\t" + edge.target + "\t" + edge.probability);
    return Stream.concat(Stream.of("source\ttarget\tprobability"), rows).toList();
  }
}

package org.wql.importer.process;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.importer.process.DataFlow.Link;

/**
 * Lays out the activities of a method, so that each starts once those are done that it has inputs
 * from. Activities that feed each other in a cycle become one state that may repeat.
 */
final class MethodLayout {
  private final Resources resources;
  private final Terms terms;
  private final Sketch sketch;
  private final DataFlow flow;
  private final BinaryOperator<String> addActivity;

  /** The last argument adds an activity's state to a parent, and returns its URI. */
  MethodLayout(
      Resources resources,
      Terms terms,
      Sketch sketch,
      DataFlow flow,
      BinaryOperator<String> addActivity) {
    this.resources = resources;
    this.terms = terms;
    this.sketch = sketch;
    this.flow = flow;
    this.addActivity = addActivity;
  }

  void fill(String parent) {
    Map<String, Integer> groups = new HashMap<>();
    List<String> states = new ArrayList<>();
    for (String activity : flow.activities()) {
      if (!groups.containsKey(activity)) {
        List<String> cycle = flow.cycleOf(activity);
        cycle.forEach(member -> groups.put(member, states.size()));
        states.add(group(cycle, parent));
      }
    }
    Precedence order = new Precedence(states.size());
    for (Link link : links(flow.activities())) {
      boolean leadsOn =
          order.add(
              requireNonNull(groups.get(link.producer())),
              requireNonNull(groups.get(link.consumer())));
      if (leadsOn && link.probability() != null) {
        resources.warn(link.map(), "feeds nothing back, so its probability was left out");
      }
    }
    connect(states, order, parent);
  }

  private List<Link> links(List<String> producers) {
    return producers.stream().flatMap(each -> flow.leaving(each).stream()).toList();
  }

  private String group(List<String> cycle, String parent) {
    Precedence order = new Precedence(cycle.size());
    List<Link> inner =
        links(cycle).stream()
            .filter(link -> cycle.contains(link.consumer()))
            .sorted(Comparator.comparing(link -> link.probability() != null))
            .toList();
    Map<String, Double> feedback = new TreeMap<>();
    for (Link link : inner) {
      if (!order.add(cycle.indexOf(link.producer()), cycle.indexOf(link.consumer()))) {
        feedback.put(link.map(), Objects.requireNonNullElse(link.probability(), 0.0));
      }
    }
    String name = terms.activityName(cycle.get(0));
    String state;
    if (cycle.size() == 1) {
      state = addActivity.apply(cycle.get(0), parent);
    } else {
      name += " loop";
      String loop = sketch.uriBelow(parent, "loop");
      state = sketch.add(new State(loop, name, StateType.COMPOSITE, parent));
      connect(cycle.stream().map(each -> addActivity.apply(each, loop)).toList(), order, loop);
    }
    if (!feedback.isEmpty()) {
      sketch.link(
          state, state, feedback.values().stream().reduce(0.0, (p, q) -> p + q - p * q), null);
    }
    if (!feedback.isEmpty() && inner.stream().allMatch(link -> link.probability() == null)) {
      resources.warn(
          flow.method(),
          "feeds an output back. Nothing repeats until probability(\"%s\" -> \"%s\") is set"
              .formatted(name, name));
    }
    return state;
  }

  /** States that wait for the same ones share a junction, so that what can nest does. */
  private void connect(List<String> states, Precedence order, String parent) {
    Map<BitSet, List<String>> junctions = new LinkedHashMap<>();
    for (int i = 0; i < states.size(); i++) {
      junctions.computeIfAbsent(order.justBefore(i), key -> new ArrayList<>()).add(states.get(i));
    }
    junctions.put(order.last(), List.of(sketch.add(StateType.FINAL, parent)));
    List<String> exits = new ArrayList<>();
    for (int i = 0; i < states.size(); i++) {
      int state = i;
      long awaited = junctions.keySet().stream().filter(before -> before.get(state)).count();
      exits.add(awaited > 1 ? follow(states.get(i), StateType.SPLIT, parent) : states.get(i));
    }
    junctions.forEach(
        (before, after) -> {
          String met = meet(before.stream().mapToObj(exits::get).toList(), parent);
          String source = after.size() > 1 ? follow(met, StateType.SPLIT, parent) : met;
          after.forEach(target -> sketch.link(source, target));
        });
  }

  private String meet(List<String> sources, String parent) {
    if (sources.size() == 1) {
      return sources.get(0);
    }
    String met = sketch.add(sources.isEmpty() ? StateType.INITIAL : StateType.JOIN, parent);
    sources.forEach(source -> sketch.link(source, met));
    return met;
  }

  private String follow(String source, StateType type, String parent) {
    String next = sketch.add(type, parent);
    sketch.link(source, next);
    return next;
  }
}

package org.wql.engine.query.inspect;

import com.carrotsearch.hppc.IntArrayDeque;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.WqlText;
import org.wql.engine.binding.ResourceValues;
import org.wql.engine.model.Element;
import org.wql.engine.model.FlowArc;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Measure;
import org.wql.engine.model.Need;
import org.wql.engine.model.State;
import org.wql.engine.model.Trail;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Workflow;
import org.wql.engine.result.Heading;
import org.wql.engine.result.LoadText;
import org.wql.engine.result.Result;
import org.wql.engine.result.Row;
import org.wql.engine.result.ValueText;

/** {@code DESCRIBE}: the states in the order of the flow, then their transitions. */
final class Description {
  private static final List<Heading> COLUMNS =
      Stream.of(
              Heading.plain("type", "name", "parent", "source", "target"),
              List.of(new Heading("probability", Heading.Unit.PROBABILITY)),
              Heading.plain("guard"),
              List.of(new Heading("time", Heading.Unit.TIME)),
              Heading.plain("costs", "uri"))
          .flatMap(List::stream)
          .toList();

  private final Workflow workflow;
  private final LoadModel load;
  private final FlowGraph flow;

  Description(Workflow workflow) {
    load = workflow.load();
    this.workflow = ResourceValues.alone(workflow);
    this.flow = FlowGraph.of(this.workflow);
  }

  static String label(Workflow workflow, Element element) {
    return element instanceof Transition transition
        ? workflow.state(transition.source()).label()
            + " -> "
            + workflow.state(transition.target()).label()
        : element.label();
  }

  Result result() {
    List<State> states = inFlowOrder();
    List<Row> rows = new ArrayList<>();
    states.forEach(state -> rows.add(withLoad(row(state), state)));
    states.forEach(
        state ->
            workflow
                .outgoing(state.uri())
                .forEach(transition -> rows.add(withLoad(row(transition), transition))));
    List<Heading> more = load.isEmpty() ? List.of() : Heading.plain("needs", "arrivals");
    return Result.of(Stream.concat(COLUMNS.stream(), more.stream()).toList(), rows, List.of());
  }

  /** The arrivals stand in the row of the state at which cases start. */
  private Row withLoad(Row row, Element element) {
    if (load.isEmpty()) {
      return row;
    }
    Need need = load.needs().get(element.uri());
    List<@Nullable Object> values = new ArrayList<>(row.values());
    values.add(need == null ? null : need.text());
    values.add(
        load.arrivals().isEmpty() || !flow.starts(null).contains(element)
            ? null
            : load.arrivals().stream()
                .map(
                    stream ->
                        (stream.name().isEmpty() ? "" : WqlText.name(stream.name()) + " = ")
                            + LoadText.arrivals(stream))
                .collect(Collectors.joining(", ")));
    return new Row(values, row.drawing());
  }

  /** Reverse postorder: loops aside, a state comes after all that lead to it. */
  private List<State> inFlowOrder() {
    Deque<State> ordered = new ArrayDeque<>();
    int[] tried = new int[flow.size()];
    BitSet seen = new BitSet();
    IntArrayDeque stack = new IntArrayDeque();
    for (State start : flow.starts(null)) {
      seen.set(flow.number(start));
      stack.addLast(flow.number(start));
    }
    while (!stack.isEmpty()) {
      int state = stack.getLast();
      List<FlowArc> arcs = flow.leaving(state);
      if (tried[state] == arcs.size()) {
        ordered.addFirst(flow.state(stack.removeLast()));
        continue;
      }
      int next = arcs.get(arcs.size() - ++tried[state]).to();
      if (!seen.get(next)) {
        seen.set(next);
        stack.addLast(next);
      }
    }
    seen.flip(0, flow.size());
    seen.stream().mapToObj(flow::state).forEach(ordered::addLast);
    return List.copyOf(ordered);
  }

  private Row row(State state) {
    String parent = state.parent();
    return new Row(
        Arrays.asList(
            state.type().label(),
            state.label(),
            parent == null ? null : workflow.state(parent).label(),
            null,
            null,
            null,
            null,
            time(state),
            costs(state),
            state.uri()),
        () -> List.of(trail(state)));
  }

  /** A composite is tied to the start of its inside, so that the picture is connected. */
  private Trail trail(State state) {
    String parent = state.parent();
    return parent != null && flow.starts(parent).contains(state)
        ? new Trail(workflow.uri(), parent, List.of(new Trail.Hop(null, state.uri())))
        : Trail.of(workflow, state);
  }

  private Row row(Transition transition) {
    return new Row(
        Arrays.asList(
            "Transition",
            transition.name(),
            null,
            workflow.state(transition.source()).label(),
            workflow.state(transition.target()).label(),
            transition.probability(),
            transition.guard(),
            time(transition),
            costs(transition),
            transition.uri()),
        () -> List.of(Trail.of(workflow, transition)));
  }

  private static @Nullable Object time(Element element) {
    Value time = element.values().time();
    return time == null ? null : new ValueText(Measure.TIME).cell(time);
  }

  private static Map<String, Object> costs(Element element) {
    Map<String, Object> costs = new TreeMap<>();
    element
        .values()
        .costs()
        .forEach((name, value) -> costs.put(name, new ValueText(new Measure(name)).cell(value)));
    return costs;
  }
}

package org.wql.engine.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.bpmn.Level.Catcher;
import org.wql.engine.catalog.Watchdog;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.rules.Inputs;

/** Spells out a diagram's processes, activities, markers and timers as nested scopes of nodes. */
final class NetBuilder {
  /** A loop or cycle that may repeat more often than this is taken to have no limit. */
  static final int MOST_UNROLLED = 1000;

  private final Workflow diagram;
  private final ToLongFunction<State> instances;
  private final Net net;
  private final Departures departures;

  NetBuilder(Workflow diagram, Inputs inputs, ToLongFunction<State> instances, Watchdog watchdog) {
    this.diagram = diagram;
    this.instances = instances;
    this.net = new Net(watchdog);
    this.departures = new Departures(diagram, inputs, net);
  }

  Net build() {
    process(net.root(), null, null);
    return net;
  }

  /** Fills a scope with the states of the process or of one sub-process. */
  private void process(Node scope, @Nullable State container, @Nullable Level outer) {
    List<State> states = diagram.children(container == null ? null : container.uri());
    Node halt = net.add(scope, container);
    halt.halts = true;
    Level level = new Level(outer, halt, new HashMap<>(), new ArrayList<>());
    List<State> handlers = new ArrayList<>();
    List<State> body = new ArrayList<>();
    states.forEach(s -> (Notation.is(s, Notation.TRIGGERED_BY_EVENT) ? handlers : body).add(s));
    for (State handler : handlers) {
      Node entry = net.addPerformance(scope, handler);
      level.entries().put(handler.uri(), entry);
      new Starts(diagram, handler.uri())
          .events().stream()
              .filter(event -> Catching.isThrown(event) || Notation.isRunningTimer(event))
              .forEach(event -> level.catchers().add(new Catcher(event, entry, null)));
    }
    // An event sub-process runs beside the rest of its process, or in its place.
    Node bodyScope = scope;
    if (!level.catchers().isEmpty()) {
      scope.start = net.add(scope, container);
      bodyScope = racing(scope.start, level.catchers());
    }
    for (State state : body) {
      level.entries().put(state.uri(), net.addPerformance(bodyScope, state));
    }
    bodyScope.start = start(bodyScope, container, level);
    body.forEach(state -> perform(state, level));
    handlers.forEach(handler -> perform(handler, level.catching(List.of())));
  }

  private Node start(Node scope, @Nullable State container, Level level) {
    Starts starts = new Starts(diagram, container == null ? null : container.uri());
    List<State> loose = starts.loose();
    List<List<State>> alternatives = starts.alternatives();
    if (alternatives.isEmpty() && loose.isEmpty()) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "\"%s\" has nowhere to start: it has no start event, and a flow leads to each of its steps."
              .formatted(container == null ? diagram.label() : container.label()));
    }
    Node start = net.add(scope, container);
    for (List<State> events : alternatives.isEmpty() ? List.of(List.<State>of()) : alternatives) {
      Node fork = net.add(scope, container);
      start.wayTo(fork);
      Stream.concat(events.stream(), loose.stream())
          .forEach(state -> fork.wayTo(requireNonNull(level.entry(state.uri()))));
      fork.split = fork.out.size() > 1 ? Node.Split.ALL : Node.Split.ONE;
    }
    return start;
  }

  private void perform(State state, Level level) {
    Node whole = requireNonNull(level.entry(state.uri()));
    List<Catcher> boundary = new ArrayList<>();
    for (Transition way : diagram.outgoing(state.uri())) {
      if (Notation.hasKind(way, Notation.ATTACHMENT)) {
        boundary.add(new Catcher(diagram.state(way.target()), departures.target(way, level), way));
      }
    }
    if (Notation.isConcurrent(state) && diagram.incoming(state.uri()).size() > 1) {
      whole.gate = Notation.isInclusive(state) ? Node.Gate.ALL_THAT_CAN_COME : Node.Gate.ALL_WAYS;
    }
    Level guarded = new Level(level, level.halt(), Map.of(), boundary);
    repeat(racing(whole, boundary), state, guarded);
    departures.connect(whole, state, boundary, level);
  }

  /** Lets the timers among these events race a node, and returns the place for what they race. */
  private Node racing(Node whole, List<Catcher> events) {
    List<Catcher> timers =
        events.stream().filter(catcher -> Notation.isRunningTimer(catcher.event())).toList();
    if (timers.isEmpty()) {
      return whole;
    }
    Node fork = net.add(whole, whole.owner);
    fork.split = Node.Split.ALL;
    whole.start = fork;
    // The activity comes first, so that it wins a tie.
    Node activity = net.add(whole, whole.owner);
    Node done = net.add(whole, whole.owner);
    done.halts = true;
    fork.wayTo(activity);
    activity.wayTo(done);
    timers.forEach(timer -> countDown(fork, whole, timer));
    return activity;
  }

  private void countDown(Node fork, Node scope, Catcher timer) {
    State event = timer.event();
    boolean cycles =
        !Notation.interrupts(event) && event.attributes().containsKey(Notation.REPEATS);
    long limit = cycles ? Notation.count(event, Notation.REPEATS) : 1;
    boolean endless = limit == 0 || limit > MOST_UNROLLED;
    Node last = fork;
    for (long tick = 0; tick < (endless ? 1 : limit); tick++) {
      Node wait = net.add(scope, event);
      wait.values = new Values(event.values().time(), Map.of());
      wait.split = Notation.interrupts(event) ? Node.Split.ONE : Node.Split.ALL;
      timer.wayFrom(wait);
      last.wayTo(wait);
      last = wait;
    }
    if (endless) {
      last.wayTo(last);
    }
  }

  private void repeat(Node whole, State state, Level level) {
    Optional<Transition> again =
        diagram.outgoing(state.uri()).stream()
            .filter(way -> Notation.hasKind(way, Notation.LOOP))
            .findFirst();
    long count = instances.applyAsLong(state);
    if (again.isPresent()) {
      loop(whole, state, again.get(), level);
    } else if (count == 1) {
      once(whole, state, level);
    } else {
      boolean together = Notation.text(state, Notation.LOOP).equals("parallel") && count > 0;
      Node last = net.add(whole, state);
      last.split = together ? Node.Split.ALL : Node.Split.ONE;
      whole.start = last;
      for (long i = 0; i < count; i++) {
        Node instance = net.add(whole, state);
        last.wayTo(instance);
        once(instance, state, level);
        last = together ? last : instance;
      }
    }
  }

  /** A loop with a maximum counts anew each time that it is entered, so it is unrolled. */
  private void loop(Node whole, State state, Transition again, Level level) {
    long maximum = Notation.count(state, Notation.LOOP_MAXIMUM);
    boolean endless = maximum == 0 || maximum > MOST_UNROLLED;
    Node done = net.add(whole, state);
    Node last = net.add(whole, state);
    whole.start = last;
    for (long pass = 0; pass < (endless ? 1 : maximum); pass++) {
      Node body = net.add(whole, state);
      once(body, state, level);
      if (pass > 0 || Notation.is(state, Notation.TEST_BEFORE)) {
        departures.repeatOrLeave(last, again, body, done);
      } else {
        last.wayTo(body);
      }
      last = body;
    }
    if (endless) {
      departures.repeatOrLeave(last, again, last, done);
    }
  }

  private void once(Node node, State state, Level level) {
    node.stored = state;
    node.values = isTimerRunOut(state) ? state.values().with(Measure.TIME, null) : state.values();
    if (!diagram.children(state.uri()).isEmpty()) {
      process(node, state, level);
    }
  }

  /** Whether the event is reached only when its time, spent beside something else, is over. */
  private boolean isTimerRunOut(State event) {
    String parent = event.parent();
    return Notation.isRunningTimer(event)
        && (Notation.hasKind(event, "boundaryEvent")
            || (event.type() == StateType.INITIAL
                && parent != null
                && Notation.is(diagram.state(parent), Notation.TRIGGERED_BY_EVENT)));
  }
}

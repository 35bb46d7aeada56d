package org.wql.engine.net;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Inputs;
import org.wql.engine.model.BpmnAttributes;
import org.wql.engine.model.EventCatching;
import org.wql.engine.model.Measure;
import org.wql.engine.model.StartEvents;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.ScopeDraft.Catcher;

/** Spells out a diagram's processes, activities, markers and timers as nested scopes of nodes. */
public final class TokenNetBuilder {
  /** A loop or cycle that may repeat more often than this is taken to have no limit. */
  static final int MOST_UNROLLED = 1000;

  private final Workflow diagram;
  private final ToLongFunction<State> instances;
  private final TokenNet net;
  private final ArcBuilder departures;

  public TokenNetBuilder(
      Workflow diagram, Inputs inputs, ToLongFunction<State> instances, Watchdog watchdog) {
    this.diagram = diagram;
    this.instances = instances;
    this.net = new TokenNet(watchdog);
    this.departures = new ArcBuilder(diagram, inputs, net);
  }

  public TokenNet build() {
    process(net.root(), null, null);
    return net;
  }

  /** Fills a scope with the states of the process or of one sub-process. */
  private void process(NetNode scope, @Nullable State container, @Nullable ScopeDraft outer) {
    List<State> states = diagram.children(container == null ? null : container.uri());
    NetNode halt = net.add(scope, container);
    halt.halts = true;
    ScopeDraft level = new ScopeDraft(outer, halt, new HashMap<>(), new ArrayList<>());
    List<State> handlers = new ArrayList<>();
    List<State> body = new ArrayList<>();
    states.forEach(
        s -> (BpmnAttributes.is(s, BpmnAttributes.TRIGGERED_BY_EVENT) ? handlers : body).add(s));
    for (State handler : handlers) {
      NetNode entry = net.addPerformance(scope, handler);
      level.entries().put(handler.uri(), entry);
      new StartEvents(diagram, handler.uri())
          .events().stream()
              .filter(
                  event -> EventCatching.isThrown(event) || BpmnAttributes.isRunningTimer(event))
              .forEach(event -> level.catchers().add(new Catcher(event, entry, null)));
    }
    // An event sub-process runs beside the rest of its process, or in its place.
    NetNode bodyScope = scope;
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

  private NetNode start(NetNode scope, @Nullable State container, ScopeDraft level) {
    StartEvents starts = new StartEvents(diagram, container == null ? null : container.uri());
    List<State> loose = starts.loose();
    List<List<State>> alternatives = starts.alternatives();
    if (alternatives.isEmpty() && loose.isEmpty()) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "\"%s\" has nowhere to start: it has no start event, and a flow leads to each of its steps."
              .formatted(container == null ? diagram.label() : container.label()));
    }
    NetNode start = net.add(scope, container);
    for (List<State> events : alternatives.isEmpty() ? List.of(List.<State>of()) : alternatives) {
      NetNode fork = net.add(scope, container);
      start.wayTo(fork);
      Stream.concat(events.stream(), loose.stream())
          .forEach(state -> fork.wayTo(requireNonNull(level.entry(state.uri()))));
      fork.split = fork.out.size() > 1 ? NetNode.Split.ALL : NetNode.Split.ONE;
    }
    return start;
  }

  private void perform(State state, ScopeDraft level) {
    NetNode whole = requireNonNull(level.entry(state.uri()));
    List<Catcher> boundary = new ArrayList<>();
    for (Transition way : diagram.outgoing(state.uri())) {
      if (BpmnAttributes.hasKind(way, BpmnAttributes.ATTACHMENT)) {
        boundary.add(new Catcher(diagram.state(way.target()), departures.target(way, level), way));
      }
    }
    if (BpmnAttributes.isConcurrent(state) && diagram.incoming(state.uri()).size() > 1) {
      whole.gate =
          BpmnAttributes.isInclusive(state)
              ? NetNode.Gate.ALL_THAT_CAN_COME
              : NetNode.Gate.ALL_WAYS;
    }
    ScopeDraft guarded = new ScopeDraft(level, level.halt(), Map.of(), boundary);
    repeat(racing(whole, boundary), state, guarded);
    departures.connect(whole, state, boundary, level);
  }

  /** Lets the timers among these events race a node, and returns the place for what they race. */
  private NetNode racing(NetNode whole, List<Catcher> events) {
    List<Catcher> timers =
        events.stream().filter(catcher -> BpmnAttributes.isRunningTimer(catcher.event())).toList();
    if (timers.isEmpty()) {
      return whole;
    }
    NetNode fork = net.add(whole, whole.owner);
    fork.split = NetNode.Split.ALL;
    whole.start = fork;
    // The activity comes first, so that it wins a tie.
    NetNode activity = net.add(whole, whole.owner);
    NetNode done = net.add(whole, whole.owner);
    done.halts = true;
    fork.wayTo(activity);
    activity.wayTo(done);
    timers.forEach(timer -> countDown(fork, whole, timer));
    return activity;
  }

  private void countDown(NetNode fork, NetNode scope, Catcher timer) {
    State event = timer.event();
    boolean cycles =
        !BpmnAttributes.interrupts(event) && event.attributes().containsKey(BpmnAttributes.REPEATS);
    long limit = cycles ? BpmnAttributes.count(event, BpmnAttributes.REPEATS) : 1;
    boolean endless = limit == 0 || limit > MOST_UNROLLED;
    NetNode last = fork;
    for (long tick = 0; tick < (endless ? 1 : limit); tick++) {
      NetNode wait = net.add(scope, event);
      wait.values = new Values(event.values().time(), Map.of());
      wait.split = BpmnAttributes.interrupts(event) ? NetNode.Split.ONE : NetNode.Split.ALL;
      timer.wayFrom(wait);
      last.wayTo(wait);
      last = wait;
    }
    if (endless) {
      last.wayTo(last);
    }
  }

  private void repeat(NetNode whole, State state, ScopeDraft level) {
    Optional<Transition> again =
        diagram.outgoing(state.uri()).stream()
            .filter(way -> BpmnAttributes.hasKind(way, BpmnAttributes.LOOP))
            .findFirst();
    long count = instances.applyAsLong(state);
    if (again.isPresent()) {
      loop(whole, state, again.get(), level);
    } else if (count == 1) {
      once(whole, state, level);
    } else {
      boolean together =
          BpmnAttributes.text(state, BpmnAttributes.LOOP).equals("parallel") && count > 0;
      NetNode last = net.add(whole, state);
      last.split = together ? NetNode.Split.ALL : NetNode.Split.ONE;
      whole.start = last;
      for (long i = 0; i < count; i++) {
        NetNode instance = net.add(whole, state);
        last.wayTo(instance);
        once(instance, state, level);
        last = together ? last : instance;
      }
    }
  }

  /** A loop with a maximum counts anew each time that it is entered, so it is unrolled. */
  private void loop(NetNode whole, State state, Transition again, ScopeDraft level) {
    long maximum = BpmnAttributes.count(state, BpmnAttributes.LOOP_MAXIMUM);
    boolean endless = maximum == 0 || maximum > MOST_UNROLLED;
    NetNode done = net.add(whole, state);
    NetNode last = net.add(whole, state);
    whole.start = last;
    for (long pass = 0; pass < (endless ? 1 : maximum); pass++) {
      NetNode body = net.add(whole, state);
      once(body, state, level);
      if (pass > 0 || BpmnAttributes.is(state, BpmnAttributes.TEST_BEFORE)) {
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

  private void once(NetNode node, State state, ScopeDraft level) {
    node.stored = state;
    node.values = isTimerRunOut(state) ? state.values().with(Measure.TIME, null) : state.values();
    if (!diagram.children(state.uri()).isEmpty()) {
      process(node, state, level);
    }
  }

  /** Whether the event is reached only when its time, spent beside something else, is over. */
  private boolean isTimerRunOut(State event) {
    String parent = event.parent();
    return BpmnAttributes.isRunningTimer(event)
        && (BpmnAttributes.hasKind(event, "boundaryEvent")
            || (event.type() == StateType.INITIAL
                && parent != null
                && BpmnAttributes.is(diagram.state(parent), BpmnAttributes.TRIGGERED_BY_EVENT)));
  }
}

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
import org.wql.engine.binding.Unfolding;
import org.wql.engine.model.BpmnNode;
import org.wql.engine.model.EventCatching;
import org.wql.engine.model.Measure;
import org.wql.engine.model.StartEvents;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;
import org.wql.engine.net.ScopeDraft.Catcher;

/**
 * Lowers a diagram's processes, activities, markers and timers to nested scopes of nodes. A net for
 * replay allows what the net of any query could do: it has no limit on repetitions, and its events
 * may happen at any time.
 */
public final class TokenNetBuilder {
  /** A loop or cycle that may repeat more often than this is taken to have no limit. */
  static final int MOST_UNROLLED = 1000;

  private final Workflow diagram;

  /** Null in a net for replay. */
  private final @Nullable ToLongFunction<State> instances;

  private final TokenNet net;
  private final ArcBuilder arcs;

  private TokenNetBuilder(
      Workflow diagram,
      Inputs inputs,
      @Nullable ToLongFunction<State> instances,
      Watchdog watchdog) {
    this.diagram = diagram;
    this.instances = instances;
    this.net = new TokenNet(watchdog);
    this.arcs = new ArcBuilder(diagram, inputs, net);
  }

  /** The net of a diagram that has one query's values. */
  public static TokenNet forQuery(
      Workflow diagram, Inputs inputs, ToLongFunction<State> instances, Watchdog watchdog) {
    return new TokenNetBuilder(diagram, inputs, instances, watchdog).build();
  }

  /** The net of any workflow, whatever its values, guards and probabilities. */
  public static TokenNet forReplay(Workflow workflow) {
    TokenNet net =
        workflow.hasGateways()
            ? new TokenNetBuilder(workflow, new Inputs(List.of()), null, Watchdog.NONE).build()
            : StatechartNetBuilder.build(Unfolding.none(workflow), Watchdog.NONE);
    net.seal();
    return net;
  }

  private TokenNet build() {
    process(net.root(), null, null);
    return net;
  }

  private boolean isForReplay() {
    return instances == null;
  }

  /** Whether an event happens while its activity or process is under way. */
  private boolean races(Catcher catcher) {
    BpmnNode event = catcher.event().bpmn();
    Transition attachment = catcher.attachment();
    if (!isForReplay()) {
      return event.isRunningTimer();
    } else if (attachment == null) {
      return !EventCatching.isThrown(catcher.event());
    }
    return event.has(BpmnNode.Trigger.TIMER)
        || !event.interrupts()
        || !diagram.children(attachment.source()).isEmpty();
  }

  /** Fills a scope with the states of the process or of one sub-process. */
  private void process(NetNode scope, @Nullable State container, @Nullable ScopeDraft outer) {
    List<State> states = diagram.children(container == null ? null : container.uri());
    NetNode halt = net.add(scope, container);
    halt.halts = true;
    ScopeDraft level = new ScopeDraft(outer, halt, new HashMap<>(), new ArrayList<>());
    List<State> handlers = new ArrayList<>();
    List<State> body = new ArrayList<>();
    states.forEach(s -> (s.bpmn().isEventSubProcess() ? handlers : body).add(s));
    for (State handler : handlers) {
      NetNode entry = net.addPerformance(scope, handler);
      level.entries().put(handler.uri(), entry);
      new StartEvents(diagram, handler.uri())
          .events().stream()
              .filter(
                  event ->
                      isForReplay()
                          || EventCatching.isThrown(event)
                          || event.bpmn().isRunningTimer())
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
    if (alternatives.isEmpty() && loose.isEmpty() && !isForReplay()) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "\"%s\" has nowhere to start: it has no start event, and a flow leads to each of its steps."
              .formatted(container == null ? diagram.label() : container.label()));
    }
    NetNode start = net.add(scope, container);
    for (List<State> events : alternatives.isEmpty() ? List.of(List.<State>of()) : alternatives) {
      NetNode fork = net.add(scope, container);
      start.arcTo(fork);
      Stream.concat(events.stream(), loose.stream())
          .forEach(state -> fork.arcTo(requireNonNull(level.entry(state.uri()))));
      fork.split = fork.out.size() > 1 ? NetNode.Split.ALL : NetNode.Split.ONE;
      fork.deadEnd = fork.out.isEmpty();
    }
    return start;
  }

  private void perform(State state, ScopeDraft level) {
    NetNode whole = requireNonNull(level.entry(state.uri()));
    List<Catcher> boundary = new ArrayList<>();
    for (Transition arc : diagram.outgoing(state.uri())) {
      if (arc.bpmn().isAttachment()) {
        boundary.add(new Catcher(diagram.state(arc.target()), arcs.target(arc, level), arc));
      }
    }
    if (state.bpmn().isConcurrent() && diagram.incoming(state.uri()).size() > 1) {
      whole.gate =
          state.bpmn().isInclusive() ? NetNode.Gate.ALL_THAT_CAN_COME : NetNode.Gate.ALL_ARCS;
    }
    ScopeDraft guarded = new ScopeDraft(level, level.halt(), Map.of(), boundary);
    repeat(racing(whole, boundary), state, guarded);
    if (!isForReplay() && arcs.races(state)) {
      arcs.race(whole, state, level);
    } else {
      arcs.connect(whole, state, boundary.stream().filter(event -> !races(event)).toList(), level);
    }
  }

  /**
   * Lets those of these events that can race a node do so, and returns the place for what they
   * race.
   */
  private NetNode racing(NetNode whole, List<Catcher> events) {
    List<Catcher> timers = events.stream().filter(this::races).toList();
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
    fork.arcTo(activity);
    activity.arcTo(done);
    timers.forEach(timer -> countDown(fork, whole, timer));
    return activity;
  }

  private void countDown(NetNode fork, NetNode scope, Catcher timer) {
    State event = timer.event();
    long limit = event.bpmn().interrupts() ? 1 : isForReplay() ? 0 : event.bpmn().repeats();
    boolean endless = limit == 0 || limit > MOST_UNROLLED;
    NetNode last = fork;
    for (long tick = 0; tick < (endless ? 1 : limit); tick++) {
      NetNode wait = net.add(scope, event);
      wait.values = new Values(event.values().time(), Map.of());
      wait.split = event.bpmn().interrupts() ? NetNode.Split.ONE : NetNode.Split.ALL;
      wait.spontaneous = isForReplay();
      timer.arcFrom(wait);
      last.arcTo(wait);
      last = wait;
    }
    if (endless) {
      last.arcTo(last);
    }
  }

  private void repeat(NetNode whole, State state, ScopeDraft level) {
    Optional<Transition> again =
        diagram.outgoing(state.uri()).stream().filter(arc -> arc.bpmn().isLoopMarker()).findFirst();
    long count = instances == null ? 1 : instances.applyAsLong(state);
    if (again.isPresent()) {
      loop(whole, state, again.get(), level);
    } else if (isForReplay() && state.bpmn().instances() != BpmnNode.Instances.ONE) {
      anyInstances(whole, state, level);
    } else if (count == 1) {
      once(whole, state, level);
    } else {
      boolean together = state.bpmn().instances() == BpmnNode.Instances.PARALLEL && count > 0;
      NetNode last = net.add(whole, state);
      last.split = together ? NetNode.Split.ALL : NetNode.Split.ONE;
      whole.start = last;
      for (long i = 0; i < count; i++) {
        NetNode instance = net.add(whole, state);
        last.arcTo(instance);
        once(instance, state, level);
        last = together ? last : instance;
      }
    }
  }

  /** As many instances as a case shows. It may show none if the diagram lets there be none. */
  private void anyInstances(NetNode whole, State state, ScopeDraft level) {
    NetNode instance = net.add(whole, state);
    NetNode more = net.add(whole, state);
    NetNode first = instance;
    once(instance, state, level);
    more.arcTo(net.add(whole, state));
    if (state.bpmn().instances() == BpmnNode.Instances.PARALLEL && instance.start != null) {
      first = net.add(whole, state);
      NetNode further = net.add(whole, state);
      further.spontaneous = true;
      for (NetNode fork : List.of(first, further)) {
        fork.split = NetNode.Split.ALL;
        fork.arcTo(instance);
        fork.arcTo(more);
      }
      more.arcTo(further);
    } else {
      instance.arcTo(more);
      more.arcTo(instance);
    }
    String cardinality = state.bpmn().cardinality();
    boolean mayBeNone =
        cardinality.equals("0") || (!cardinality.isEmpty() && !state.bpmn().hasFixedCardinality());
    whole.start = net.add(whole, state);
    whole.start.arcTo(first);
    if (mayBeNone) {
      whole.start.arcTo(more.out.get(0).target);
    }
  }

  /** A loop with a maximum counts anew each time that it is entered, so it is unrolled. */
  private void loop(NetNode whole, State state, Transition again, ScopeDraft level) {
    long maximum = isForReplay() ? 0 : state.bpmn().loopMaximum().orElse(0);
    boolean endless = maximum == 0 || maximum > MOST_UNROLLED;
    NetNode done = net.add(whole, state);
    NetNode last = net.add(whole, state);
    whole.start = last;
    for (long pass = 0; pass < (endless ? 1 : maximum); pass++) {
      NetNode body = net.add(whole, state);
      once(body, state, level);
      if (pass > 0 || state.bpmn().testsBefore()) {
        arcs.repeatOrLeave(last, again, body, done);
      } else {
        last.arcTo(body);
      }
      last = body;
    }
    if (endless) {
      arcs.repeatOrLeave(last, again, last, done);
    }
  }

  private void once(NetNode node, State state, ScopeDraft level) {
    node.stored = state;
    node.values =
        isTimerRunOut(state) || winsRace(state)
            ? state.values().with(Measure.TIME, null)
            : state.values();
    if (!diagram.children(state.uri()).isEmpty()) {
      process(node, state, level);
    }
  }

  /** Whether the event's time has passed at the gateway before it. */
  private boolean winsRace(State event) {
    List<Transition> incoming = diagram.incoming(event.uri());
    return incoming.size() == 1 && arcs.races(diagram.state(incoming.get(0).source()));
  }

  /** Whether the event is reached only when its time, spent beside something else, is over. */
  private boolean isTimerRunOut(State event) {
    String parent = event.parent();
    return event.bpmn().isRunningTimer()
        && (event.bpmn().is(BpmnNode.Kind.BOUNDARY_EVENT)
            || (event.type() == StateType.INITIAL
                && parent != null
                && diagram.state(parent).bpmn().isEventSubProcess()));
  }
}

package org.wql.engine.query.find;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.binding.ChoiceRules;
import org.wql.engine.binding.Inputs;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.FlowGraph;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;

/**
 * Turns the chance of a {@link OrderingProperty} into the chance of reaching an end, which any
 * solver gives. It is the product of the workflow with a monitor automaton (Baier and Katoen 2008,
 * section 10.3), and a few times the size of the workflow.
 *
 * <p>Each state is copied once for each {@link MonitorTransition} that the run can have had, and
 * the armed copy of the second state becomes the end. A composite must also tell the outside what
 * happened in it, even in a region that an exit cuts short. A visit count can do that: each scope
 * keeps its effect in a counter of its own, modulo 4, and whoever leaves the composite reads and
 * resets it.
 */
final class ProductAutomaton {
  private static final String AT_ZERO = "mod(occurence(), " + MonitorTransition.COUNT + ") = 0";
  private static final int BYTES_PER_STATE = 600;
  private static final String PREFIX = "urn:wql:watched:";

  /**
   * One copy of a composite or region.
   *
   * @param before the effect of the scope around it when it was entered
   * @param armed whether the run was armed then
   */
  private record Frame(
      @Nullable State scope,
      @Nullable String copy,
      @Nullable Frame outer,
      MonitorTransition before,
      boolean armed) {
    static final Frame TOP = new Frame(null, null, null, MonitorTransition.NONE, false);

    boolean isArmed(MonitorTransition effect) {
      return MonitorTransition.of(false, armed).then(effect).arms();
    }

    Frame around() {
      return Objects.requireNonNull(outer);
    }
  }

  private final Workflow source;
  private final Unfolding unfolding;
  private final OrderingProperty property;
  private final FlowGraph flow;
  private final Watchdog watchdog;
  private final ConeOfInfluence relevance;

  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();
  private final Map<String, String> counters = new HashMap<>();
  private final Map<List<Object>, String> made = new HashMap<>();
  private final Map<List<Object>, Frame> frames = new HashMap<>();
  private final Deque<Runnable> open = new ArrayDeque<>();
  private final String end;
  private final String missed;

  private ProductAutomaton(Unfolding unfolding, OrderingProperty property, Execution execution) {
    this.source = unfolding.workflow();
    this.unfolding = unfolding;
    this.property = property;
    this.watchdog = execution.watchdog();
    flow = FlowGraph.of(source);
    relevance = new ConeOfInfluence(unfolding, property, execution.limits());
    end = state(StateType.FINAL, null, Frame.TOP, Values.NONE);
    missed = state(StateType.FINAL, null, Frame.TOP, Values.NONE);
  }

  /** The problem whose reach is the chance. The workflow is a valid one, with no gateways. */
  static Problem of(Unfolding unfolding, OrderingProperty property, Execution execution) {
    ProductAutomaton watched = new ProductAutomaton(unfolding, property, execution);
    watched.start(Frame.TOP);
    while (!watched.open.isEmpty()) {
      watched.open.remove().run();
    }
    Unfolding result =
        new Unfolding(
            unfolding.stored(),
            watched.source.with(watched.states, watched.transitions),
            watched.counters::get);
    return new Problem(
        result,
        new ChoiceRules(result, new Inputs(List.of()), execution.guards()),
        null,
        Set.of(watched.end),
        true);
  }

  private @Nullable String stored(State state) {
    return unfolding.standsFor().apply(state.uri());
  }

  private MonitorTransition effectOf(State state) {
    return property.effectOf(stored(state));
  }

  /** Gives a copy of a scope its regions, or its initial state. */
  private void start(Frame frame) {
    State scope = frame.scope();
    for (State first : flow.starts(scope == null ? null : scope.uri())) {
      if (first.type() == StateType.REGION) {
        start(frame(first, frame, MonitorTransition.NONE));
      } else if (scope != null && scope.type() == StateType.REGION) {
        link(
            state(StateType.INITIAL, first.label(), frame, Values.NONE),
            pass(scope, frame, MonitorTransition.NONE, effect -> enter(first, frame, effect)));
      } else {
        link(
            state(StateType.INITIAL, first.label(), frame, Values.NONE),
            enter(first, frame, MonitorTransition.NONE));
      }
    }
  }

  /** Where to go in order to start a state that lies within the frame, at any depth. */
  private String enter(State target, Frame frame, MonitorTransition effect) {
    if (relevance.cannotHoldFrom(target)) {
      return missed;
    }
    List<State> around = flow.workflow().ancestors(target);
    int depth = frame.scope() == null ? around.size() : around.indexOf(frame.scope());
    if (depth == 0) {
      return pass(target, frame, effect, after -> copy(target, frame, after));
    }
    State composite = around.get(depth - 1);
    return pass(
        composite,
        frame,
        effect,
        after -> enter(target, frame(composite, frame, after), MonitorTransition.NONE));
  }

  /** Notes what passing a state does, on the scope's counter too, and goes on. */
  private String pass(
      State state,
      Frame frame,
      MonitorTransition effect,
      Function<MonitorTransition, String> onward) {
    if (property.to().equals(stored(state)) && frame.isArmed(effect)) {
      return end;
    }
    return change(frame, effect, effect.then(effectOf(state)), onward);
  }

  private String change(
      Frame frame,
      MonitorTransition old,
      MonitorTransition changed,
      Function<MonitorTransition, String> onward) {
    State scope = frame.scope();
    if (scope == null) {
      return onward.apply(MonitorTransition.of(false, changed.arms()));
    }
    String next = onward.apply(changed);
    for (int ticks = Math.floorMod(changed.code() - old.code(), MonitorTransition.COUNT);
        ticks > 0;
        ticks--) {
      next = tick(scope, frame, next, next);
    }
    return next;
  }

  /** A state that adds 1 to a scope's counter, and tells whether that made it 0. */
  private String tick(State scope, Frame frame, String atZero, String otherwise) {
    String tick = state(StateType.BRANCH, scope.label(), frame, Values.NONE);
    counters.put(tick, PREFIX + scope.uri());
    transitions.add(new Transition(nextUri(), tick, atZero).withGuard(AT_ZERO));
    transitions.add(new Transition(nextUri(), tick, otherwise).withGuard("!(" + AT_ZERO + ")"));
    return tick;
  }

  private String copy(State state, Frame frame, MonitorTransition effect) {
    if (source.children(state.uri()).isEmpty()) {
      return departure(state, frame, effect, relevance.timeOf(state));
    }
    return Objects.requireNonNull(frame(state, frame, effect).copy());
  }

  private Frame frame(State scope, Frame outer, MonitorTransition effect) {
    List<Object> key = List.of(scope.uri(), String.valueOf(outer.copy()), effect);
    Frame known = frames.get(key);
    if (known != null) {
      return known;
    }
    String copy = state(scope.type(), scope.label(), outer, relevance.timeOf(scope));
    Frame frame = new Frame(scope, copy, outer, effect, outer.isArmed(effect));
    frames.put(key, frame);
    if (scope.type() == StateType.COMPOSITE) {
      open.add(
          () -> {
            start(frame);
            link(copy, leave(frame, after -> departure(scope, outer, after, Values.NONE)));
          });
    }
    return frame;
  }

  /** The copy that takes a state's transitions. For a composite, it comes after the inside. */
  private String departure(State state, Frame frame, MonitorTransition effect, Values values) {
    List<Object> key = List.of(state.uri(), String.valueOf(frame.copy()), effect);
    String known = made.get(key);
    if (known != null) {
      return known;
    }
    StateType type =
        state.type() == StateType.FINAL || state.type() == StateType.BRANCH
            ? state.type()
            : StateType.SIMPLE;
    String copy = state(type, state.label(), frame, values);
    made.put(key, copy);
    counters.put(copy, Objects.requireNonNullElse(stored(state), state.uri()));
    open.add(
        () -> {
          for (Transition way : source.outgoing(state.uri())) {
            String target = follow(source.state(way.target()), frame, effect);
            transitions.add(
                new Transition(
                    nextUri(),
                    null,
                    copy,
                    target,
                    way.probability(),
                    way.guard(),
                    relevance.timeOf(way),
                    way.attributes()));
          }
        });
    return copy;
  }

  private String follow(State target, Frame from, MonitorTransition effect) {
    List<State> around = flow.workflow().ancestors(target);
    Frame left = null;
    for (Frame frame = from;
        frame.scope() != null && !around.contains(frame.scope());
        frame = frame.around()) {
      left = frame;
    }
    if (left == null) {
      return enter(target, from, effect);
    }
    Frame outside = left.around();
    return leave(left, after -> enter(target, outside, after));
  }

  /** Reads what happened within a composite, and goes on around it with that effect added. */
  private String leave(Frame left, Function<MonitorTransition, String> onward) {
    Frame outside = left.around();
    return read(
        Objects.requireNonNull(left.scope()),
        outside,
        inner -> change(outside, left.before(), left.before().then(inner), onward));
  }

  /** Reads a scope's counter, then those of the scopes in it: any of them may be in progress. */
  private String read(State scope, Frame reader, Function<MonitorTransition, String> onward) {
    if (!relevance.isCounted(scope)) {
      return onward.apply(MonitorTransition.NONE);
    }
    List<State> inner = source.children(scope.uri()).stream().filter(relevance::isCounted).toList();
    Function<MonitorTransition, String> once = remembered(onward);
    if (source.children(scope.uri()).stream().anyMatch(child -> child.type() == StateType.REGION)) {
      return readAll(inner, reader, MonitorTransition.NONE, MonitorTransition::beside, once);
    }
    Function<MonitorTransition, String> rest =
        own -> readAll(inner, reader, own, MonitorTransition::then, once);
    // The count that is 0 after n more ticks was 4 - n.
    String next = rest.apply(MonitorTransition.NONE);
    for (int code = 0; code < MonitorTransition.COUNT; code++) {
      next =
          tick(scope, reader, code == 0 ? next : rest.apply(MonitorTransition.ofCode(code)), next);
    }
    return next;
  }

  private String readAll(
      List<State> scopes,
      Frame reader,
      MonitorTransition first,
      BinaryOperator<MonitorTransition> join,
      Function<MonitorTransition, String> onward) {
    Function<MonitorTransition, String> rest = onward;
    for (State scope : scopes) {
      Function<MonitorTransition, String> after = rest;
      rest = remembered(sum -> read(scope, reader, more -> after.apply(join.apply(sum, more))));
    }
    return rest.apply(first);
  }

  private static Function<MonitorTransition, String> remembered(
      Function<MonitorTransition, String> build) {
    Map<MonitorTransition, String> built = new EnumMap<>(MonitorTransition.class);
    return effect -> built.computeIfAbsent(effect, build);
  }

  private String state(StateType type, @Nullable String name, Frame frame, Values values) {
    watchdog.check();

    watchdog.charge(BYTES_PER_STATE);
    String uri = nextUri();
    states.add(new State(uri, name, type, frame.copy(), values, Map.of()));
    return uri;
  }

  private void link(String from, String to) {
    transitions.add(new Transition(nextUri(), from, to));
  }

  /** URIs sort as they were made, which keeps the order of the regions. */
  private String nextUri() {
    return PREFIX + (1_000_000_000 + states.size() + transitions.size());
  }
}

package org.wql.engine.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/**
 * States and transitions, both ordered by URI, so that no answer depends on the order of loading.
 * Its references hold; whether it can run is checked when it is queried.
 */
public final class Workflow {
  /** The attribute of a workflow that DISCOVER made: the URI of the one whose records it read. */
  public static final String DISCOVERED_FROM = "discoveredFrom";

  /** Present on such a workflow if it was built from some of those records only. */
  public static final String DISCOVERED_FROM_SOME = "discoveredFromSome";

  /**
   * The attribute of a log's workflow: the activities that close a case, if its import named them.
   */
  public static final String ENDS_WITH = "endsWith";

  /** Where a workflow came from. */
  public enum Origin {
    DRAWN,
    BPMN,
    DISCOVERED
  }

  /** By which rules a workflow runs. */
  public enum Semantics {
    /** States with composites and parallel regions, each of which takes one transition. */
    STATE_MACHINE,
    /** Tokens that move through gateways and events. */
    BPMN,
    /** A log's directly-follows graph: a flat Markov chain with a state for each activity. */
    DIRECTLY_FOLLOWS
  }

  private final WorkflowName id;
  private final Origin origin;
  private final List<State> states;
  private final List<Transition> transitions;
  private final Map<String, Object> attributes;
  private final LoadModel load;
  private final Map<String, Element> elements = new HashMap<>();
  private final Map<String, List<Transition>> outgoing = new HashMap<>();
  private final Map<String, List<Transition>> incoming = new HashMap<>();
  private final Map<@Nullable String, List<State>> children = new HashMap<>();
  private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

  /** Attributes are as in {@link Element#attributes()}. */
  public Workflow(
      WorkflowName id,
      Origin origin,
      Collection<State> states,
      Collection<Transition> transitions,
      Map<String, Object> attributes) {
    this(id, origin, states, transitions, attributes, LoadModel.NONE);
  }

  public Workflow(
      WorkflowName id,
      Origin origin,
      Collection<State> states,
      Collection<Transition> transitions,
      Map<String, Object> attributes,
      LoadModel load) {
    this.load = load;
    this.id = id;
    this.origin = origin;
    this.states = indexed(states);
    this.transitions = indexed(transitions);
    this.attributes = Map.copyOf(attributes);
    for (State state : this.states) {
      if (state.parent() != null) {
        requireState(state.parent(), state);
      }
      children.computeIfAbsent(state.parent(), uri -> new ArrayList<>(2)).add(state);
    }
    for (Transition transition : this.transitions) {
      requireState(transition.source(), transition);
      requireState(transition.target(), transition);
      outgoing.computeIfAbsent(transition.source(), uri -> new ArrayList<>(2)).add(transition);
      incoming.computeIfAbsent(transition.target(), uri -> new ArrayList<>(2)).add(transition);
    }
  }

  private <E extends Element> List<E> indexed(Collection<E> unordered) {
    List<E> ordered = unordered.stream().sorted(Comparator.comparing(E::uri, Uris.ORDER)).toList();
    for (E element : ordered) {
      if (elements.put(element.uri(), element) != null) {
        throw new WqlException(
            ErrorCode.DUPLICATE_NAME,
            "Workflow \"%s\" has two elements with the URI <%s>."
                .formatted(label(), element.uri()));
      }
    }
    return ordered;
  }

  private void requireState(String uri, Element user) {
    if (!(elements.get(uri) instanceof State)) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          "<%s> refers to <%s>, which is no state of \"%s\".".formatted(user.uri(), uri, label()));
    }
  }

  public Workflow with(Collection<State> newStates, Collection<Transition> newTransitions) {
    return new Workflow(id, origin, newStates, newTransitions, attributes, load);
  }

  public Workflow withAttributes(Map<String, Object> newAttributes) {
    return new Workflow(id, origin, states, transitions, newAttributes, load);
  }

  public Workflow withLoad(LoadModel newLoad) {
    return newLoad.equals(load)
        ? this
        : new Workflow(id, origin, states, transitions, attributes, newLoad);
  }

  /** Its resources and arrivals. A state's own cost leaves out the pay of its resources. */
  public LoadModel load() {
    return load;
  }

  public WorkflowName id() {
    return id;
  }

  public String uri() {
    return id.uri();
  }

  public String label() {
    return id.label();
  }

  public Origin origin() {
    return origin;
  }

  public Semantics semantics() {
    return switch (origin) {
      case DRAWN -> Semantics.STATE_MACHINE;
      case BPMN -> Semantics.BPMN;
      case DISCOVERED ->
          attributes.containsKey(DISCOVERED_FROM)
              ? Semantics.STATE_MACHINE
              : Semantics.DIRECTLY_FOLLOWS;
    };
  }

  /** Whether it was drawn in BPMN, or has concurrent flows outside regions. */
  public boolean hasGateways() {
    return semantics() == Semantics.BPMN
        || states.stream().anyMatch(state -> state.bpmn().isConcurrent());
  }

  public List<State> states() {
    return states;
  }

  public List<Transition> transitions() {
    return transitions;
  }

  public Map<String, Object> attributes() {
    return attributes;
  }

  public @Nullable Element element(String uri) {
    return elements.get(uri);
  }

  /** The state with this URI, which must exist. */
  public State state(String uri) {
    return (State) requireNonNull(elements.get(uri), uri);
  }

  public List<Transition> outgoing(String state) {
    return Collections.unmodifiableList(outgoing.getOrDefault(state, List.of()));
  }

  public List<Transition> incoming(String state) {
    return Collections.unmodifiableList(incoming.getOrDefault(state, List.of()));
  }

  /** The states directly inside a composite or region, or for null those of the top level. */
  public List<State> children(@Nullable String parent) {
    return Collections.unmodifiableList(children.getOrDefault(parent, List.of()));
  }

  /** The composites and regions around a state, from the inside out. */
  public List<State> ancestors(State state) {
    List<State> around = new ArrayList<>(2);
    // An edit may have made a composite contain itself.
    for (State at = state; at.parent() != null && !around.contains(state(at.parent())); ) {
      at = state(at.parent());
      around.add(at);
    }
    return around;
  }

  /** Whether a state lies inside a composite or region, at any depth. */
  public boolean holds(State scope, State state) {
    return ancestors(state).stream().anyMatch(outer -> outer.uri().equals(scope.uri()));
  }

  /** Whether a log that fits must show this state. Events and gateways it need not. */
  public boolean isStep(State state) {
    boolean leaf =
        state.type() == StateType.SIMPLE
            || (state.type() == StateType.COMPOSITE && children(state.uri()).isEmpty());
    return leaf && state.name() != null && !state.bpmn().isEvent();
  }

  /** How a message names a state or a transition. */
  public String describe(Element element) {
    if (element instanceof Transition transition) {
      return describe(state(transition.source())) + " -> " + describe(state(transition.target()));
    }
    return '"' + element.label() + '"';
  }

  /** An immutable index over this workflow, built on first use and kept as long as it is. */
  public <T> T derived(Class<T> type, Function<Workflow, T> build) {
    Object known = derived.get(type);
    if (known == null) {
      known = build.apply(this);
      derived.put(type, known);
    }
    return type.cast(known);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Workflow that
        && id.equals(that.id)
        && origin == that.origin
        && states.equals(that.states)
        && transitions.equals(that.transitions)
        && attributes.equals(that.attributes)
        && load.equals(that.load);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }

  @Override
  public String toString() {
    return id
        + " "
        + origin
        + " "
        + attributes
        + " "
        + states
        + " "
        + transitions
        + (load.isEmpty() ? "" : " " + load);
  }
}

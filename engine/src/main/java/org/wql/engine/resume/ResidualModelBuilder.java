package org.wql.engine.resume;

import static org.wql.engine.blocks.ScopeTree.TOP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.model.Element;
import org.wql.engine.model.Measure;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;

/**
 * Adds to a problem the states that lead into the middle of a run. Each running composite gets a
 * copy for its current pass, whose regions start where the case's threads stand; a later pass runs
 * the original. Hidden states without time raise the visit counts to the case's. So every method
 * solves a resumed case as it does any other. It costs the size of the running composites, once for
 * each possible position.
 */
final class ResidualModelBuilder {
  /** The copies of the states inside one scope, in front of those of the scopes around it. */
  private record Copies(Map<String, String> uris, @Nullable Copies outer) {
    static final Copies NONE = new Copies(Map.of(), null);

    String of(String original) {
      return uris.getOrDefault(original, outer == null ? original : outer.of(original));
    }
  }

  private static final String HERE = "where the case stands";
  private static final long ELEMENT_BYTES = 600;

  private final TransitionModel transitionModel;
  private final ScopeTree scopeTree;
  private final Workflow workflow;
  private final List<State> states;
  private final List<Transition> transitions;
  private final Set<String> to;

  /** For each new element, the one that it behaves as. */
  private final Map<String, String> originals = new HashMap<>();

  /** Copies that only choose the way on, as their original is done. */
  private final Set<String> past = new HashSet<>();

  private final Map<String, String> counters = new HashMap<>();
  private int made;

  ResidualModelBuilder(TransitionModel transitionModel) {
    this.transitionModel = transitionModel;
    scopeTree = transitionModel.scopeTree();
    workflow = transitionModel.problem().unfolding().workflow();
    states = new ArrayList<>(workflow.states());
    transitions = new ArrayList<>(workflow.transitions());
    to = new HashSet<>(transitionModel.problem().to());
  }

  ResidualModels of(List<BeliefState> cases) {
    String root = nextUri();
    states.add(
        new State(root, cases.size() == 1 ? HERE : "the running cases", StateType.SIMPLE, null));
    List<String> starts = new ArrayList<>();
    for (BeliefState belief : cases) {
      String start = hidden(StateType.SIMPLE, null);
      starts.add(start);
      link(root, start, null);
      belief
          .likely()
          .forEach(
              (position, weight) ->
                  link(start, counted(position), Math.min(1, weight.probability())));
    }
    Problem base = transitionModel.problem();
    Workflow extended = workflow.with(states, transitions);
    Function<String, @Nullable String> original =
        uri -> workflow.element(uri) != null ? uri : originals.get(uri);
    Unfolding unfolding =
        base.unfolding().extended(extended, uri -> past.contains(uri) ? null : original.apply(uri));
    return new ResidualModels(
        new Problem(
            unfolding,
            base.rules().extended(extended, original, counters),
            root,
            to,
            base.givenReached()),
        starts);
  }

  private String counted(CasePosition position) {
    String first =
        position.threadPositions().isEmpty() ? initial() : thread(TOP, position, null, Copies.NONE);
    for (Map.Entry<String, Integer> departures : position.departures().entrySet()) {
      for (int i = 0; i < departures.getValue(); i++) {
        String visit = hidden(StateType.SIMPLE, null);
        counters.put(visit, departures.getKey());
        link(visit, first, null);
        first = visit;
      }
    }
    return first;
  }

  private String initial() {
    int initial = scopeTree.initial(TOP);
    if (initial == TOP) {
      throw new WqlException(
          ErrorCode.INVALID_MODEL, "Workflow \"" + workflow.label() + "\" has no initial state.");
    }
    return scopeTree.element(initial).uri();
  }

  /** The state at which the thread of a sequential scope goes on. */
  private String thread(int scope, CasePosition position, @Nullable String parent, Copies around) {
    ThreadPosition threadPosition =
        (scope == TOP ? position.threadPositions() : position.within(scope, scopeTree)).get(0);
    int child = CasePosition.childTowards(scope, threadPosition.element(), scopeTree);
    if (child != threadPosition.element()) {
      return reopened(child, position, parent, around);
    }
    Element element = scopeTree.element(child);
    Values values = element.values().with(Measure.TIME, threadPosition.rest());
    if (element instanceof Transition transition) {
      String source = hidden(StateType.SIMPLE, parent);
      transitions.add(
          new Transition(
              copyOf(transition),
              transition.name(),
              source,
              around.of(transition.target()),
              null,
              null,
              values,
              Map.of()));
      return source;
    }
    State state = (State) element;
    if (threadPosition.rest() != null) {
      return whole(state.withValues(values), parent, around);
    }
    String copy = copyOf(state);
    past.add(copy);
    to.remove(copy);
    add(state.withValues(Values.NONE), copy, parent, around, true);
    return copy;
  }

  /** Only a part of it runs, so its own values are not used. */
  private String reopened(
      int scope, CasePosition position, @Nullable String parent, Copies around) {
    State state = (State) scopeTree.element(scope);
    String copy = copyOf(state);
    add(state.withValues(Values.NONE), copy, parent, around, true);
    if (!scopeTree.isParallel(scope)) {
      Copies inner = copyInside(state, copy, around, true);
      link(hidden(StateType.INITIAL, copy), thread(scope, position, copy, inner), null);
      return copy;
    }
    for (int number : scopeTree.children(scope)) {
      State region = (State) scopeTree.element(number);
      List<ThreadPosition> threadPositions = position.within(number, scopeTree);
      if (threadPositions.isEmpty()) {
        whole(region, copy, around);
      } else if (threadPositions.get(0).element() != number) {
        reopened(number, position, copy, around);
      } else if (threadPositions.get(0).rest() != null) {
        whole(
            region.withValues(region.values().with(Measure.TIME, threadPositions.get(0).rest())),
            copy,
            around);
      } else {
        String finished = hidden(StateType.REGION, copy);
        link(hidden(StateType.INITIAL, finished), hidden(StateType.FINAL, finished), null);
      }
    }
    return copy;
  }

  private String whole(State state, @Nullable String parent, Copies around) {
    String copy = copyOf(state);
    add(state, copy, parent, around, true);
    copyInside(state, copy, around, false);
    return copy;
  }

  private Copies copyInside(State scope, String copy, Copies around, boolean startsElsewhere) {
    List<State> inside = new ArrayList<>(workflow.children(scope.uri()));
    Copies copies = new Copies(new HashMap<>(), around);
    for (int i = 0; i < inside.size(); i++) {
      copies.uris().put(inside.get(i).uri(), copyOf(inside.get(i)));
      inside.addAll(workflow.children(inside.get(i).uri()));
    }
    for (State state : inside) {
      boolean direct = scope.uri().equals(state.parent());
      String parent = direct ? copy : copies.of(Objects.requireNonNull(state.parent()));
      add(state, copies.of(state.uri()), parent, copies, direct && startsElsewhere);
    }
    return copies;
  }

  /** Adds a copy with its transitions. Beside its scope's initial state, it cannot be another. */
  private void add(
      State state, String copy, @Nullable String parent, Copies targets, boolean besideInitial) {
    StateType type =
        besideInitial && state.type() == StateType.INITIAL ? StateType.SIMPLE : state.type();
    states.add(new State(copy, state.label(), type, parent, state.values(), state.attributes()));
    for (Transition transition : workflow.outgoing(state.uri())) {
      transitions.add(
          new Transition(
              copyOf(transition),
              transition.name(),
              copy,
              targets.of(transition.target()),
              transition.probability(),
              transition.guard(),
              transition.values(),
              transition.attributes()));
    }
  }

  private String copyOf(Element original) {
    String uri = nextUri();
    originals.put(uri, original.uri());
    if (to.contains(original.uri())) {
      to.add(uri);
    }
    return uri;
  }

  private String hidden(StateType type, @Nullable String parent) {
    String uri = nextUri();
    states.add(new State(uri, HERE, type, parent));
    return uri;
  }

  private void link(String source, String target, @Nullable Double probability) {
    transitions.add(new Transition(nextUri(), source, target).withProbability(probability));
  }

  /** URIs sort as they were made, which keeps the order of regions. */
  private String nextUri() {
    transitionModel.watchdog().charge(ELEMENT_BYTES);
    return "urn:wql:resumed:" + (1_000_000_000 + made++);
  }
}

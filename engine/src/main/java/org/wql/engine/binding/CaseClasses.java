package org.wql.engine.binding;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;
import org.wql.engine.model.Workflow;

/**
 * Lets each case of a discovered workflow draw a class, which has its own probabilities and times.
 * Long cases are long throughout, and drawing every step on its own would thin the tails.
 *
 * <p>A class is split into rounds, and a case moves to the next one whenever it goes back in the
 * workflow, so that a loop's odds depend on how often the case has looped. Each round counts as a
 * class of its own below.
 *
 * <p>The stored workflow is the blend of its classes: a transition has its overall share, and a
 * time is a mixture with a part for each class that was there. What runs is a copy for each class,
 * so facts and rows go by the stored elements. A value that was replaced holds in all classes.
 */
public final class CaseClasses {
  /** On the workflow, the cases of each class; on an element, its visits by each. */
  public static final String COUNTS = "classCounts";

  /** On the workflow: into how many rounds each class is split. */
  public static final String ROUNDS = "classRounds";

  /** On a transition of the top level that starts the next round. */
  public static final String GOES_BACK = "startsRound";

  private record ClassCopy(State state, int k) {}

  private static final String START = "urn:wql:class:start";

  private final Workflow blend;
  private final double[] cases;
  private final State initial;
  private final Map<String, String> original = new HashMap<>();
  private final Set<ClassCopy> known = new HashSet<>();
  private final Deque<ClassCopy> open = new ArrayDeque<>();
  private final List<State> states = new ArrayList<>();
  private final List<Transition> transitions = new ArrayList<>();

  private CaseClasses(Workflow blend, State initial) {
    this.blend = blend;
    this.initial = initial;
    cases = counts(blend.attributes());
  }

  public static boolean areIn(Workflow workflow) {
    return counts(workflow.attributes()).length > 1;
  }

  /** Classes describe whole runs that nobody directs. */
  public static boolean applyTo(RunnableModel model) {
    return model instanceof Problem problem
        && areIn(problem.unfolding().workflow())
        && problem.from() == null
        && problem.to().isEmpty()
        && !problem.rules().hasDecisions();
  }

  /** The model with a copy for each class, or as it is where classes do not apply. */
  public static RunnableModel unfold(RunnableModel model) {
    if (!applyTo(model)) {
      return model;
    }
    Problem problem = (Problem) model;
    Workflow blend = problem.unfolding().workflow();
    return blend.children(null).stream()
        .filter(state -> state.type() == StateType.INITIAL)
        .findFirst()
        .map(initial -> new CaseClasses(blend, initial).copies(problem))
        .orElse(problem);
  }

  /** The class in which a case of class k is after a transition. */
  public static int after(Workflow workflow, Transition transition, int k) {
    return workflow.attributes().get(ROUNDS) instanceof Long rounds
            && rounds > 0
            && (k + 1) % rounds != 0
            && transition.attributes().containsKey(GOES_BACK)
            && workflow.state(transition.source()).parent() == null
        ? k + 1
        : k;
  }

  /** Empty if the attribute is missing, or was made into something else. */
  static double[] counts(Map<String, Object> attributes) {
    return attributes.get(COUNTS) instanceof List<?> list
            && list.stream().allMatch(each -> each instanceof Long count && count >= 0)
        ? list.stream().mapToDouble(each -> (Long) each).toArray()
        : new double[0];
  }

  private Problem copies(Problem problem) {
    states.add(
        new State(START, initial.name(), StateType.INITIAL, null, initial.values(), Map.of()));
    original.put(START, initial.uri());
    Map<String, double[]> shares = ClassShares.of(blend, initial, cases);
    double all = Arrays.stream(cases).sum();
    for (int k = 0; k < cases.length; k++) {
      if (cases[k] > 0) {
        transitions.add(
            new Transition(START + "/" + k, START, reach(initial, k))
                .withProbability(cases[k] / all));
      }
    }
    while (!open.isEmpty()) {
      ClassCopy next = open.remove();
      addState(next.state(), next.k());
      List<Transition> outgoing = blend.outgoing(next.state().uri());
      boolean guarded = outgoing.stream().anyMatch(transition -> transition.guard() != null);
      for (Transition transition : outgoing) {
        double share = Objects.requireNonNull(shares.get(transition.uri()))[next.k()];
        if (share > 0 || guarded) {
          addTransition(transition, next.k(), share);
        }
      }
    }
    Workflow workflow = blend.with(states, transitions);
    return new Problem(
        problem.unfolding().extended(workflow, original::get),
        problem.rules().extended(workflow, original::get, Map.of()),
        null,
        Set.of(),
        problem.givenReached());
  }

  /** The URI of a state's copy, which is added in its turn. */
  private String reach(State state, int k) {
    ClassCopy copy = new ClassCopy(state, k);
    if (known.add(copy)) {
      open.add(copy);
    }
    return copy(state.uri(), k);
  }

  /** Copies are ordered as their originals are. */
  private static String copy(String uri, int k) {
    return "urn:wql:class:" + k + ":" + uri;
  }

  private void addState(State state, int k) {
    String uri = copy(state.uri(), k);
    if (state.equals(initial)) {
      states.add(new State(uri, state.label(), StateType.SIMPLE, null));
      return;
    }
    original.put(uri, state.uri());
    String parent = state.parent() == null ? null : reach(blend.state(state.parent()), k);
    blend.children(state.uri()).forEach(child -> reach(child, k));
    states.add(
        new State(uri, state.name(), state.type(), parent, values(state, k), state.attributes()));
  }

  private void addTransition(Transition transition, int k, double share) {
    String uri = copy(transition.uri(), k);
    original.put(uri, transition.uri());
    transitions.add(
        new Transition(
            uri,
            transition.name(),
            copy(transition.source(), k),
            reach(
                blend.state(transition.target()),
                Math.min(after(blend, transition, k), cases.length - 1)),
            share,
            transition.guard(),
            values(transition, k),
            transition.attributes()));
  }

  private static Values values(Element element, int k) {
    double[] visits = counts(element.attributes());
    Value time = element.values().time();
    if (time == null || k >= visits.length || visits[k] == 0) {
      return element.values();
    }
    // Pay follows the time, and so may be split as it is.
    Map<String, Value> costs = new HashMap<>(element.values().costs());
    costs.replaceAll((name, cost) -> part(cost, visits, k));
    return new Values(part(time, visits, k), costs);
  }

  private static Value part(Value value, double[] visits, int k) {
    if (value instanceof Value.Scaled scaled) {
      return new Value.Scaled(part(scaled.value(), visits, k), scaled.factor(), scaled.offset());
    } else if (value instanceof Value.Mixture mixture
        && Arrays.equals(
            mixture.parts().stream().mapToDouble(Value.Mixture.Part::weight).toArray(),
            Arrays.stream(visits).filter(count -> count > 0).toArray())) {
      return mixture
          .parts()
          .get((int) Arrays.stream(visits, 0, k).filter(count -> count > 0).count())
          .value();
    }
    return value;
  }
}

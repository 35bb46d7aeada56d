package org.wql.engine.resume;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.Problem;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.Element;
import org.wql.engine.model.State;

/** A problem's states and their rules, as a running case meets them. For one thread. */
final class TransitionModel {
  private final Problem problem;
  private final ScopeTree scopeTree;
  private final Predicate<State> isStep;
  private final Watchdog watchdog;
  private final Map<Integer, ChoiceRule> rules = new HashMap<>();

  TransitionModel(Problem problem, Predicate<State> isStep, Execution execution) {
    this.problem = problem;
    this.isStep = isStep;
    scopeTree = ScopeTree.of(problem.unfolding().workflow(), execution.limits());
    watchdog = execution.watchdog();
  }

  Problem problem() {
    return problem;
  }

  ScopeTree scopeTree() {
    return scopeTree;
  }

  Watchdog watchdog() {
    return watchdog;
  }

  /** The stored element behind one that runs; null for a hidden one. */
  @Nullable Element stored(int element) {
    return problem.unfolding().original(scopeTree.element(element));
  }

  /** Whether a case cannot pass it without a step in its record. */
  boolean isStep(int element) {
    return !scopeTree.isScope(element)
        && stored(element) instanceof State state
        && isStep.test(state);
  }

  boolean standsForOneOf(int element, List<State> states) {
    Element stored = stored(element);
    return stored != null && states.stream().anyMatch(state -> state.uri().equals(stored.uri()));
  }

  ChoiceRule rule(int state) {
    return rules.computeIfAbsent(
        state, number -> problem.rules().of((State) scopeTree.element(number)));
  }

  /** The visit of a state that ends next, or the first visit that is like it. */
  int visit(int state, SortedMap<String, Integer> departures) {
    return rule(state).periodicity().fold(departures.getOrDefault(counter(state), 0) + 1);
  }

  SortedMap<String, Integer> afterLeaving(int state, SortedMap<String, Integer> departures) {
    if (rule(state).periodicity().length() == 1) {
      return departures;
    }
    SortedMap<String, Integer> more = new TreeMap<>(departures);
    more.put(counter(state), visit(state, departures));
    return more;
  }

  private String counter(int state) {
    return problem.rules().counter((State) scopeTree.element(state));
  }

  String describe(int element) {
    return problem.unfolding().describe(scopeTree.element(element));
  }
}

package org.wql.engine.resume;

import static org.wql.engine.blocks.ScopeTree.TOP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.wql.engine.binding.Problem;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.catalog.Execution;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;
import org.wql.engine.model.Values;

/** Follows cases through one problem, step by step, and remembers each move. For one thread. */
public final class CaseTracker {
  private record Move(BeliefState from, List<State> step) {}

  private final TransitionModel transitionModel;
  private final ScopeTree scopeTree;
  private final Map<Move, Optional<BeliefState>> moves = new HashMap<>();

  /** The predicate tells the stored states that a case cannot pass without a step in its record. */
  public CaseTracker(Problem problem, Predicate<State> isStep, Execution execution) {
    transitionModel = new TransitionModel(problem, isStep, execution);
    scopeTree = transitionModel.scopeTree();
  }

  /** Just after a state that runs, with earlier visits counted by {@link Rules#counter}. */
  public BeliefState after(String state, SortedMap<String, Integer> departures) {
    return new BeliefState(
        Map.of(
            new CasePosition(List.of(ThreadPosition.done(scopeTree.number(state))), departures),
            Likelihood.CERTAIN));
  }

  /** After a step at one of the given stored states; empty if none of them can come next. */
  public Optional<BeliefState> step(BeliefState from, List<State> step) {
    FilterObservation observation =
        (element, seconds) -> {
          if (transitionModel.standsForOneOf(element, step)) {
            return FilterObservation.Reaction.stop(
                ThreadPosition.done(element), Likelihood.CERTAIN);
          }
          return transitionModel.isStep(element)
              ? null
              : FilterObservation.Reaction.pass(Likelihood.CERTAIN, 0);
        };
    return moves.computeIfAbsent(
        new Move(from, step),
        move -> found(ForwardFilter.from(from.all(), transitionModel, observation, 0)));
  }

  private static Optional<BeliefState> found(Map<CasePosition, Likelihood> positions) {
    return positions.isEmpty() ? Optional.empty() : Optional.of(new BeliefState(positions));
  }

  /** After a step that cannot come next. The regions beside it stay where they are. */
  public Optional<BeliefState> jump(BeliefState from, List<State> step) {
    Map<CasePosition, Likelihood> positions = new LinkedHashMap<>();
    for (int element = 0; element < scopeTree.size(); element++) {
      if (transitionModel.standsForOneOf(element, step)) {
        int target = element;
        from.likely()
            .forEach(
                (position, weight) -> {
                  CasePosition moved = jumped(position, target);
                  int lost = position.threadPositions().size() + 1 - moved.threadPositions().size();
                  positions.merge(moved, weight.times(new Likelihood(lost, 1)), Likelihood::plus);
                });
      }
    }
    return found(positions);
  }

  private CasePosition jumped(CasePosition position, int target) {
    List<ThreadPosition> threadPositions = new ArrayList<>(List.of(ThreadPosition.done(target)));
    SortedMap<String, Integer> departures = position.departures();
    for (ThreadPosition threadPosition : position.threadPositions()) {
      if (runBeside(threadPosition.element(), target)) {
        threadPositions.add(threadPosition);
      } else {
        departures = transitionModel.afterLeaving(threadPosition.element(), departures);
      }
    }
    return new CasePosition(threadPositions, departures);
  }

  private boolean runBeside(int one, int other) {
    int scope = one;
    while (scope != other && !scopeTree.holds(scope, other)) {
      scope = scopeTree.parent(scope);
    }
    return scope != one && scope != other && scope != TOP && scopeTree.isParallel(scope);
  }

  /** After that time without a further step; empty if the case would have ended before. */
  public Optional<BeliefState> elapse(BeliefState from, double seconds) {
    return found(
        ForwardFilter.from(
            from.likely(), transitionModel, new IdleTimeObservation(transitionModel), seconds));
  }

  /**
   * Where the step that was just taken at one of these states has lasted so long, and is not over.
   */
  public BeliefState stillIn(BeliefState from, List<State> step, double seconds) {
    IdleTimeObservation lasting = new IdleTimeObservation(transitionModel);
    Map<CasePosition, Likelihood> positions = new LinkedHashMap<>();
    from.likely()
        .forEach(
            (position, prior) -> {
              List<ThreadPosition> threads = new ArrayList<>();
              Likelihood weight = prior;
              for (ThreadPosition thread : position.threadPositions()) {
                FilterObservation.Reaction reaction =
                    thread.rest() == null && transitionModel.standsForOneOf(thread.element(), step)
                        ? lasting.meet(thread.element(), seconds)
                        : null;
                ThreadPosition busy = reaction == null ? null : reaction.threadPosition();
                threads.add(busy == null ? thread : busy);
                weight =
                    reaction == null || busy == null ? weight : weight.times(reaction.weight());
              }
              positions.merge(
                  new CasePosition(threads, position.departures()), weight, Likelihood::plus);
            });
    return new BeliefState(positions);
  }

  /** The names of the steps and waits that have lasted longer than the model allows. */
  public List<String> overdue(BeliefState at) {
    return at.threadPositions()
        .filter(threadPosition -> IdleTimeObservation.OVERDUE.equals(threadPosition.rest()))
        .map(threadPosition -> transitionModel.describe(threadPosition.element()))
        .distinct()
        .toList();
  }

  /** The names of the running composites and regions that have a time or cost of their own. */
  public List<String> partlyRun(BeliefState at) {
    return scopesAround(at)
        .filter(scope -> !scopeTree.element(scope).values().equals(Values.NONE))
        .mapToObj(transitionModel::describe)
        .distinct()
        .toList();
  }

  private IntStream scopesAround(BeliefState at) {
    return at.threadPositions()
        .flatMapToInt(
            threadPosition ->
                IntStream.iterate(
                    scopeTree.parent(threadPosition.element()),
                    scope -> scope != TOP,
                    scopeTree::parent));
  }

  /** The stored steps that can start now, or else those that only wait for a timer. */
  public List<State> next(BeliefState at) {
    FilterObservation observation =
        (element, seconds) -> {
          if (transitionModel.isStep(element)) {
            return FilterObservation.Reaction.stop(
                new ThreadPosition(element, new Value.Constant(0)), Likelihood.CERTAIN);
          }
          boolean timer =
              !scopeTree.isScope(element)
                  && scopeTree.element(element) instanceof State state
                  && state.values().time() != null;
          return FilterObservation.Reaction.pass(
              timer ? Likelihood.DELAYED : Likelihood.CERTAIN, 0);
        };
    Map<CasePosition, Likelihood> found =
        ForwardFilter.from(at.likely(), transitionModel, observation, 0);
    found.values().removeIf(weight -> weight.violations() >= Likelihood.RULED_OUT.violations());
    return Likelihood.scaled(found).entrySet().stream()
        .filter(entry -> entry.getValue().violations() == 0)
        .flatMap(entry -> entry.getKey().threadPositions().stream())
        .filter(threadPosition -> threadPosition.rest() != null)
        .map(
            threadPosition ->
                (State) Objects.requireNonNull(transitionModel.stored(threadPosition.element())))
        .distinct()
        .toList();
  }

  /** What remains of a case. */
  public Problem remaining(BeliefState at) {
    return at.equals(BeliefState.START)
        ? transitionModel.problem()
        : new ResidualModelBuilder(transitionModel).of(List.of(at)).problem();
  }

  /** What remains of several cases, as one problem. */
  public ResidualModels remaining(List<BeliefState> cases) {
    return new ResidualModelBuilder(transitionModel).of(cases);
  }
}

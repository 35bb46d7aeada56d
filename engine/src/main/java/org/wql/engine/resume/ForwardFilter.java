package org.wql.engine.resume;

import static org.wql.engine.blocks.ScopeTree.TOP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.blocks.ScopeTree;
import org.wql.engine.model.StateType;
import org.wql.engine.model.Transition;

/**
 * One step of the forward algorithm for hidden Markov models (Rabiner 1989): the positions to which
 * a case can move on until an observation stops it, each with its probability. It costs the
 * elements passed, for each position that it starts from. Scopes are searched inside out. Threads
 * that need not move stay where they are, so each course of events is counted once.
 */
final class ForwardFilter {
  /**
   * Keeps a transition that is allowed, but has no probability, among the explanations of a case.
   */
  private static final double LEAST_CHANCE = 1e-15;

  /** A loop without a step is followed until a further round adds less than this share. */
  private static final double NEGLIGIBLE = 1e-13;

  private static final int MOST_ROUNDS = 20_000;
  private static final int MOST_POSITIONS = 5000;

  private enum FilterPhase {
    /** Go on from the threads inside the element. */
    RESUME,
    ENTER,
    LEAVE,
    TAKE
  }

  /** What a thread carries along. */
  private record ThreadProgress(SortedMap<String, Integer> departures, double seconds) {}

  private record FilterTask(int scope, FilterPhase phase, int element, ThreadProgress progress) {}

  /** How a scope ends: with threads stopped in it, left by an exit, or else completed. */
  private record FilterResult(
      List<ThreadPosition> threadPositions, int exit, ThreadProgress progress) {
    static FilterResult completed(ThreadProgress progress) {
      return new FilterResult(List.of(), TOP, progress);
    }

    boolean isStop() {
      return !threadPositions.isEmpty();
    }
  }

  private final TransitionModel transitionModel;
  private final ScopeTree scopeTree;
  private final FilterObservation observation;
  private final CasePosition position;
  private final Map<FilterTask, Map<FilterResult, Likelihood>> known = new HashMap<>();

  private ForwardFilter(
      TransitionModel transitionModel, FilterObservation observation, CasePosition position) {
    this.transitionModel = transitionModel;
    this.scopeTree = transitionModel.scopeTree();
    this.observation = observation;
    this.position = position;
  }

  static Map<CasePosition, Likelihood> from(
      Map<CasePosition, Likelihood> positions,
      TransitionModel transitionModel,
      FilterObservation observation,
      double seconds) {
    Map<CasePosition, Likelihood> next = new LinkedHashMap<>();
    positions.forEach(
        (position, prior) ->
            new ForwardFilter(transitionModel, observation, position)
                .inside(
                    TOP,
                    position.threadPositions(),
                    new ThreadProgress(position.departures(), seconds))
                .forEach(
                    (outcome, weight) -> {
                      if (outcome.isStop()) {
                        next.merge(
                            new CasePosition(
                                outcome.threadPositions(), outcome.progress().departures()),
                            prior.times(weight),
                            Likelihood::plus);
                      }
                    }));
    next.values().removeIf(weight -> weight.probability() == 0);
    requireFew(next.size());
    return next;
  }

  private static void requireFew(int positions) {
    if (positions > MOST_POSITIONS) {
      throw new WqlException(
          ErrorCode.LIMIT,
          "The record leaves open where the case stands: there are more than "
              + MOST_POSITIONS
              + " possibilities, which is the limit.");
    }
  }

  /** Runs a scope from the threads that stand in it, or from its start. */
  private Map<FilterResult, Likelihood> inside(
      int scope, List<ThreadPosition> threadPositions, ThreadProgress progress) {
    if (scope != TOP && scopeTree.isParallel(scope)) {
      return parallel(scope, !threadPositions.isEmpty(), progress);
    } else if (threadPositions.isEmpty()) {
      int initial = scopeTree.initial(scope);
      return initial == TOP
          ? Map.of()
          : sequence(new FilterTask(scope, FilterPhase.ENTER, initial, progress));
    }
    int innermost = threadPositions.get(0).element();
    int child = CasePosition.childTowards(scope, innermost, scopeTree);
    return sequence(
        new FilterTask(
            scope, child == innermost ? FilterPhase.LEAVE : FilterPhase.RESUME, child, progress));
  }

  private Map<FilterResult, Likelihood> sequence(FilterTask first) {
    Map<FilterResult, Likelihood> outcomes = known.get(first);
    if (outcomes == null) {
      outcomes = new SequentialScope(first).run();
      known.put(first, outcomes);
    }
    return outcomes;
  }

  private Map<FilterResult, Likelihood> parallel(
      int composite, boolean running, ThreadProgress progress) {
    Map<FilterResult, Likelihood> outcomes = new LinkedHashMap<>();
    Map<FilterResult, Likelihood> together =
        Map.of(FilterResult.completed(progress), Likelihood.CERTAIN);
    for (int region : scopeTree.children(composite)) {
      List<ThreadPosition> own = running ? position.within(region, scopeTree) : List.of();
      Map<FilterResult, Likelihood> joining = new LinkedHashMap<>();
      region(region, own, progress)
          .forEach(
              (outcome, weight) -> {
                if (outcome.exit() != TOP) {
                  outcomes.merge(outcome, weight, Likelihood::plus);
                } else if (outcome.isStop() && !observation.movesEveryThread()) {
                  List<ThreadPosition> threadPositions =
                      new ArrayList<>(running ? position.within(composite, scopeTree) : List.of());
                  threadPositions.removeAll(own);
                  threadPositions.addAll(outcome.threadPositions());
                  outcomes.merge(
                      new FilterResult(threadPositions, TOP, outcome.progress()),
                      weight,
                      Likelihood::plus);
                } else {
                  joining.put(outcome, weight);
                }
              });
      together = joined(together, joining, region, progress);
    }
    together.forEach(
        (outcome, weight) -> {
          boolean completed =
              outcome.threadPositions().stream()
                  .allMatch(threadPosition -> threadPosition.rest() == null);
          outcomes.merge(
              completed ? FilterResult.completed(outcome.progress()) : outcome,
              weight,
              Likelihood::plus);
        });
    return outcomes;
  }

  private Map<FilterResult, Likelihood> region(
      int region, List<ThreadPosition> threadPositions, ThreadProgress progress) {
    if (!threadPositions.isEmpty()) {
      return threadPositions.get(0).element() == region
          ? Map.of(FilterResult.completed(progress), Likelihood.CERTAIN)
          : inside(region, threadPositions, progress);
    }
    FilterObservation.Reaction reaction = observation.meet(region, progress.seconds());
    ThreadPosition threadPosition = reaction == null ? null : reaction.threadPosition();
    return reaction == null || threadPosition == null
        ? inside(region, threadPositions, progress)
        : Map.of(new FilterResult(List.of(threadPosition), TOP, progress), reaction.weight());
  }

  /** Each outcome of the regions so far, with each of one more. All started with the given load. */
  private static Map<FilterResult, Likelihood> joined(
      Map<FilterResult, Likelihood> earlier,
      Map<FilterResult, Likelihood> next,
      int region,
      ThreadProgress start) {
    requireFew(earlier.size() * next.size());
    Map<FilterResult, Likelihood> joined = new LinkedHashMap<>();
    earlier.forEach(
        (first, prior) ->
            next.forEach(
                (second, weight) -> {
                  List<ThreadPosition> threadPositions = new ArrayList<>(first.threadPositions());
                  threadPositions.addAll(
                      second.isStop()
                          ? second.threadPositions()
                          : List.of(ThreadPosition.done(region)));
                  SortedMap<String, Integer> departures =
                      new TreeMap<>(first.progress().departures());
                  second
                      .progress()
                      .departures()
                      .forEach(
                          (counter, count) -> {
                            if (!count.equals(start.departures().get(counter))) {
                              departures.put(counter, count);
                            }
                          });
                  ThreadProgress progress =
                      new ThreadProgress(
                          departures,
                          Math.min(first.progress().seconds(), second.progress().seconds()));
                  joined.merge(
                      new FilterResult(threadPositions, TOP, progress),
                      prior.times(weight),
                      Likelihood::plus);
                }));
    return joined;
  }

  /** Spreads a thread's weight over the states of one sequential scope. */
  private final class SequentialScope {
    private final int scope;
    private final Map<FilterTask, Likelihood> pending = new LinkedHashMap<>();
    private final Map<FilterTask, Likelihood> spread = new HashMap<>();
    private final Map<FilterResult, Likelihood> outcomes = new LinkedHashMap<>();

    SequentialScope(FilterTask first) {
      scope = first.scope();
      pending.put(first, Likelihood.CERTAIN);
    }

    Map<FilterResult, Likelihood> run() {
      for (long work = 0;
          !pending.isEmpty() && work < MOST_ROUNDS + 10L * scopeTree.size();
          work++) {
        transitionModel.watchdog().check();
        FilterTask task = pending.keySet().iterator().next();
        Likelihood weight = Objects.requireNonNull(pending.remove(task));
        Likelihood sum = spread.merge(task, weight, Likelihood::plus);
        if (weight.violations() == sum.violations()
            && weight.probability() > NEGLIGIBLE * sum.probability()) {
          perform(task.phase(), task.element(), task.progress(), weight);
        }
      }
      return outcomes;
    }

    private void perform(
        FilterPhase phase, int element, ThreadProgress progress, Likelihood weight) {
      switch (phase) {
        case RESUME ->
            goOn(element, inside(element, position.within(element, scopeTree), progress), weight);
        case LEAVE -> leave(element, progress, weight);
        case ENTER, TAKE -> {
          if (scopeTree.parent(element) == scope) {
            meet(element, progress, weight);
          } else if (phase == FilterPhase.TAKE) {
            outcomes.merge(
                new FilterResult(List.of(), element, progress), weight, Likelihood::plus);
          } else {
            int child = CasePosition.childTowards(scope, element, scopeTree);
            goOn(
                child,
                sequence(new FilterTask(child, FilterPhase.ENTER, element, progress)),
                weight);
          }
        }
      }
    }

    private void meet(int element, ThreadProgress before, Likelihood prior) {
      FilterObservation.Reaction reaction = observation.meet(element, before.seconds());
      if (reaction == null) {
        return;
      }
      Likelihood weight = prior.times(reaction.weight());
      ThreadProgress progress = new ThreadProgress(before.departures(), reaction.seconds());
      ThreadPosition threadPosition = reaction.threadPosition();
      if (threadPosition != null) {
        outcomes.merge(
            new FilterResult(List.of(threadPosition), TOP, progress), weight, Likelihood::plus);
      } else if (scopeTree.element(element) instanceof Transition) {
        add(FilterPhase.ENTER, scopeTree.target(element), progress, weight);
      } else if (scopeTree.isScope(element)) {
        goOn(element, inside(element, List.of(), progress), weight);
      } else {
        add(FilterPhase.LEAVE, element, progress, weight);
      }
    }

    private void goOn(int composite, Map<FilterResult, Likelihood> inner, Likelihood prior) {
      inner.forEach(
          (outcome, weight) -> {
            ThreadProgress progress = outcome.progress();
            if (outcome.isStop()) {
              outcomes.merge(outcome, prior.times(weight), Likelihood::plus);
            } else if (outcome.exit() == TOP) {
              add(FilterPhase.LEAVE, composite, progress, prior.times(weight));
            } else {
              add(FilterPhase.TAKE, outcome.exit(), left(composite, progress), prior.times(weight));
            }
          });
    }

    private void leave(int state, ThreadProgress progress, Likelihood prior) {
      if (scopeTree.is(state, StateType.FINAL)) {
        outcomes.merge(FilterResult.completed(progress), prior, Likelihood::plus);
        return;
      }
      ChoiceRule rule = transitionModel.rule(state);
      int visit = transitionModel.visit(state, progress.departures());
      double[] probabilities = rule.probabilities(visit, null);
      boolean[] allowed = rule.allowed(visit);
      for (int way = 0; way < rule.size(); way++) {
        Likelihood weight =
            allowed[way]
                ? Likelihood.of(Math.max(LEAST_CHANCE, probabilities[way]))
                : Likelihood.RULED_OUT;
        add(
            FilterPhase.TAKE,
            scopeTree.number(rule.transition(way).uri()),
            left(state, progress),
            prior.times(weight));
      }
    }

    private ThreadProgress left(int state, ThreadProgress progress) {
      return new ThreadProgress(
          transitionModel.afterLeaving(state, progress.departures()), progress.seconds());
    }

    private void add(FilterPhase phase, int element, ThreadProgress progress, Likelihood weight) {
      pending.merge(new FilterTask(scope, phase, element, progress), weight, Likelihood::plus);
    }
  }
}

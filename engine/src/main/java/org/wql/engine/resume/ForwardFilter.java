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
 * The positions to which a case can move on until a probe stops it, each with its probability.
 * Scopes are searched inside out. Threads that need not move stay where they are, so each course of
 * events is counted once.
 */
final class ForwardFilter {
  /** Keeps a way that is allowed, but has no probability, among the accounts of a case. */
  private static final double LEAST_CHANCE = 1e-15;

  /** A loop without a step is followed until a further round adds less than this share. */
  private static final double NEGLIGIBLE = 1e-13;

  private static final int MOST_ROUNDS = 20_000;
  private static final int MOST_POSITIONS = 5000;

  private enum Phase {
    /** Go on from the marks inside the element. */
    RESUME,
    ENTER,
    LEAVE,
    TAKE
  }

  /** What a thread carries along. */
  private record Load(SortedMap<String, Integer> departures, double seconds) {}

  private record Job(int scope, Phase phase, int element, Load load) {}

  /** How a scope ends: stopped at marks, left by an exit, or else completed. */
  private record FilterResult(List<ThreadPosition> marks, int exit, Load load) {
    static FilterResult completed(Load load) {
      return new FilterResult(List.of(), TOP, load);
    }

    boolean isStop() {
      return !marks.isEmpty();
    }
  }

  private final TransitionModel terrain;
  private final ScopeTree scopeTree;
  private final FilterObservation probe;
  private final CasePosition position;
  private final Map<Job, Map<FilterResult, Likelihood>> known = new HashMap<>();

  private ForwardFilter(TransitionModel terrain, FilterObservation probe, CasePosition position) {
    this.terrain = terrain;
    this.scopeTree = terrain.scopeTree();
    this.probe = probe;
    this.position = position;
  }

  static Map<CasePosition, Likelihood> from(
      Map<CasePosition, Likelihood> positions,
      TransitionModel terrain,
      FilterObservation probe,
      double seconds) {
    Map<CasePosition, Likelihood> next = new LinkedHashMap<>();
    positions.forEach(
        (position, prior) ->
            new ForwardFilter(terrain, probe, position)
                .inside(TOP, position.marks(), new Load(position.departures(), seconds))
                .forEach(
                    (outcome, weight) -> {
                      if (outcome.isStop()) {
                        next.merge(
                            new CasePosition(outcome.marks(), outcome.load().departures()),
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

  /** Runs a scope from the marks that it holds, or from its start. */
  private Map<FilterResult, Likelihood> inside(int scope, List<ThreadPosition> marks, Load load) {
    if (scope != TOP && scopeTree.isParallel(scope)) {
      return parallel(scope, !marks.isEmpty(), load);
    } else if (marks.isEmpty()) {
      int initial = scopeTree.initial(scope);
      return initial == TOP ? Map.of() : sequence(new Job(scope, Phase.ENTER, initial, load));
    }
    int marked = marks.get(0).element();
    int child = CasePosition.childTowards(scope, marked, scopeTree);
    return sequence(new Job(scope, child == marked ? Phase.LEAVE : Phase.RESUME, child, load));
  }

  private Map<FilterResult, Likelihood> sequence(Job first) {
    Map<FilterResult, Likelihood> outcomes = known.get(first);
    if (outcomes == null) {
      outcomes = new Sequence(first).run();
      known.put(first, outcomes);
    }
    return outcomes;
  }

  private Map<FilterResult, Likelihood> parallel(int composite, boolean running, Load load) {
    Map<FilterResult, Likelihood> outcomes = new LinkedHashMap<>();
    Map<FilterResult, Likelihood> together =
        Map.of(FilterResult.completed(load), Likelihood.CERTAIN);
    for (int region : scopeTree.children(composite)) {
      List<ThreadPosition> own = running ? position.within(region, scopeTree) : List.of();
      Map<FilterResult, Likelihood> joining = new LinkedHashMap<>();
      region(region, own, load)
          .forEach(
              (outcome, weight) -> {
                if (outcome.exit() != TOP) {
                  outcomes.merge(outcome, weight, Likelihood::plus);
                } else if (outcome.isStop() && !probe.movesEveryThread()) {
                  List<ThreadPosition> marks =
                      new ArrayList<>(running ? position.within(composite, scopeTree) : List.of());
                  marks.removeAll(own);
                  marks.addAll(outcome.marks());
                  outcomes.merge(
                      new FilterResult(marks, TOP, outcome.load()), weight, Likelihood::plus);
                } else {
                  joining.put(outcome, weight);
                }
              });
      together = joined(together, joining, region, load);
    }
    together.forEach(
        (outcome, weight) -> {
          boolean completed = outcome.marks().stream().allMatch(mark -> mark.rest() == null);
          outcomes.merge(
              completed ? FilterResult.completed(outcome.load()) : outcome,
              weight,
              Likelihood::plus);
        });
    return outcomes;
  }

  private Map<FilterResult, Likelihood> region(int region, List<ThreadPosition> marks, Load load) {
    if (!marks.isEmpty()) {
      return marks.get(0).element() == region
          ? Map.of(FilterResult.completed(load), Likelihood.CERTAIN)
          : inside(region, marks, load);
    }
    FilterObservation.Reaction reaction = probe.meet(region, load.seconds());
    ThreadPosition mark = reaction == null ? null : reaction.mark();
    return reaction == null || mark == null
        ? inside(region, marks, load)
        : Map.of(new FilterResult(List.of(mark), TOP, load), reaction.weight());
  }

  /** Each outcome of the regions so far, with each of one more. All started with the given load. */
  private static Map<FilterResult, Likelihood> joined(
      Map<FilterResult, Likelihood> earlier,
      Map<FilterResult, Likelihood> next,
      int region,
      Load start) {
    requireFew(earlier.size() * next.size());
    Map<FilterResult, Likelihood> joined = new LinkedHashMap<>();
    earlier.forEach(
        (first, prior) ->
            next.forEach(
                (second, weight) -> {
                  List<ThreadPosition> marks = new ArrayList<>(first.marks());
                  marks.addAll(
                      second.isStop() ? second.marks() : List.of(ThreadPosition.done(region)));
                  SortedMap<String, Integer> departures = new TreeMap<>(first.load().departures());
                  second
                      .load()
                      .departures()
                      .forEach(
                          (counter, count) -> {
                            if (!count.equals(start.departures().get(counter))) {
                              departures.put(counter, count);
                            }
                          });
                  Load load =
                      new Load(
                          departures, Math.min(first.load().seconds(), second.load().seconds()));
                  joined.merge(
                      new FilterResult(marks, TOP, load), prior.times(weight), Likelihood::plus);
                }));
    return joined;
  }

  /** Spreads a thread's weight over the states of one sequential scope. */
  private final class Sequence {
    private final int scope;
    private final Map<Job, Likelihood> pending = new LinkedHashMap<>();
    private final Map<Job, Likelihood> spread = new HashMap<>();
    private final Map<FilterResult, Likelihood> outcomes = new LinkedHashMap<>();

    Sequence(Job first) {
      scope = first.scope();
      pending.put(first, Likelihood.CERTAIN);
    }

    Map<FilterResult, Likelihood> run() {
      for (long work = 0;
          !pending.isEmpty() && work < MOST_ROUNDS + 10L * scopeTree.size();
          work++) {
        terrain.watchdog().check();
        Job job = pending.keySet().iterator().next();
        Likelihood weight = Objects.requireNonNull(pending.remove(job));
        Likelihood sum = spread.merge(job, weight, Likelihood::plus);
        if (weight.surprises() == sum.surprises()
            && weight.probability() > NEGLIGIBLE * sum.probability()) {
          perform(job.phase(), job.element(), job.load(), weight);
        }
      }
      return outcomes;
    }

    private void perform(Phase phase, int element, Load load, Likelihood weight) {
      switch (phase) {
        case RESUME ->
            goOn(element, inside(element, position.within(element, scopeTree), load), weight);
        case LEAVE -> leave(element, load, weight);
        case ENTER, TAKE -> {
          if (scopeTree.parent(element) == scope) {
            meet(element, load, weight);
          } else if (phase == Phase.TAKE) {
            outcomes.merge(new FilterResult(List.of(), element, load), weight, Likelihood::plus);
          } else {
            int child = CasePosition.childTowards(scope, element, scopeTree);
            goOn(child, sequence(new Job(child, Phase.ENTER, element, load)), weight);
          }
        }
      }
    }

    private void meet(int element, Load before, Likelihood prior) {
      FilterObservation.Reaction reaction = probe.meet(element, before.seconds());
      if (reaction == null) {
        return;
      }
      Likelihood weight = prior.times(reaction.weight());
      Load load = new Load(before.departures(), reaction.seconds());
      ThreadPosition mark = reaction.mark();
      if (mark != null) {
        outcomes.merge(new FilterResult(List.of(mark), TOP, load), weight, Likelihood::plus);
      } else if (scopeTree.element(element) instanceof Transition) {
        add(Phase.ENTER, scopeTree.target(element), load, weight);
      } else if (scopeTree.isScope(element)) {
        goOn(element, inside(element, List.of(), load), weight);
      } else {
        add(Phase.LEAVE, element, load, weight);
      }
    }

    private void goOn(int composite, Map<FilterResult, Likelihood> inner, Likelihood prior) {
      inner.forEach(
          (outcome, weight) -> {
            Load load = outcome.load();
            if (outcome.isStop()) {
              outcomes.merge(outcome, prior.times(weight), Likelihood::plus);
            } else if (outcome.exit() == TOP) {
              add(Phase.LEAVE, composite, load, prior.times(weight));
            } else {
              add(Phase.TAKE, outcome.exit(), left(composite, load), prior.times(weight));
            }
          });
    }

    private void leave(int state, Load load, Likelihood prior) {
      if (scopeTree.is(state, StateType.FINAL)) {
        outcomes.merge(FilterResult.completed(load), prior, Likelihood::plus);
        return;
      }
      ChoiceRule rule = terrain.rule(state);
      int visit = terrain.visit(state, load.departures());
      double[] probabilities = rule.probabilities(visit, null);
      boolean[] allowed = rule.allowed(visit);
      for (int way = 0; way < rule.size(); way++) {
        Likelihood weight =
            allowed[way]
                ? Likelihood.of(Math.max(LEAST_CHANCE, probabilities[way]))
                : Likelihood.RULED_OUT;
        add(
            Phase.TAKE,
            scopeTree.number(rule.transition(way).uri()),
            left(state, load),
            prior.times(weight));
      }
    }

    private Load left(int state, Load load) {
      return new Load(terrain.afterLeaving(state, load.departures()), load.seconds());
    }

    private void add(Phase phase, int element, Load load, Likelihood weight) {
      pending.merge(new Job(scope, phase, element, load), weight, Likelihood::plus);
    }
  }
}

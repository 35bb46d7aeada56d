package org.wql.engine.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.VisitPeriodicity;
import org.wql.engine.model.State;

/**
 * The visit counts that some rule tells apart, and the steps at which each can still matter: the
 * live-variable analysis of a compiler, with one backward search for each count. Forgetting the
 * others keeps twenty counted loops in a row from unfolding to the product of their counts.
 */
final class LiveCounters {
  private final ChoiceRule[] rules;
  private final int[] counterOf;
  private final List<VisitPeriodicity> periodicities = new ArrayList<>();
  private final List<BitSet> consultedLater = new ArrayList<>();

  LiveCounters(Problem problem, ScopeTree scopeTree) {
    rules = new ChoiceRule[scopeTree.size()];
    counterOf = new int[scopeTree.size()];
    Arrays.fill(counterOf, BlockStep.NO_COUNTER);
    Map<String, Integer> byStored = new HashMap<>();
    for (int element = 0; element < rules.length; element++) {
      if (scopeTree.element(element) instanceof State state) {
        rules[element] = problem.rules().of(state);
        VisitPeriodicity periodicity = rules[element].periodicity();
        if (periodicity.length() > 1) {
          int counter =
              byStored.computeIfAbsent(problem.rules().counter(state), key -> periodicities.size());
          if (counter == periodicities.size()) {
            periodicities.add(periodicity);
          }
          periodicities.set(counter, periodicity.and(periodicities.get(counter)));
        }
      }
    }
    for (int element = 0; element < rules.length && !byStored.isEmpty(); element++) {
      if (scopeTree.element(element) instanceof State state) {
        counterOf[element] =
            byStored.getOrDefault(problem.rules().counter(state), BlockStep.NO_COUNTER);
      }
    }
  }

  ChoiceRule rule(int state) {
    return rules[state];
  }

  int of(int state) {
    return counterOf[state];
  }

  int size() {
    return periodicities.size();
  }

  VisitPeriodicity periodicity(int counter) {
    return periodicities.get(counter);
  }

  void findLifetimes(List<BlockStep> steps) {
    if (periodicities.isEmpty()) {
      return;
    }
    StepGraph graph = new StepGraph(steps, StepGraph::withRegions);
    for (int counter = 0; counter < size(); counter++) {
      int wanted = counter;
      consultedLater.add(
          graph.leadingTo(step -> step.choice != null && step.choice.counter() == wanted));
    }
    // A block's step comes before those of its regions, so outer threads are done first.
    for (BlockStep step : steps) {
      if (step.block != null) {
        for (int counter = 0; counter < size(); counter++) {
          int wanted = counter;
          if (step.block.ways.stream().anyMatch(way -> matters(wanted, way))) {
            step.block.regions.forEach(region -> region.outliving.set(wanted));
          }
        }
      }
      for (ControlThread thread = step.thread();
          thread != null && step.counter != BlockStep.NO_COUNTER; ) {
        thread.counters.set(step.counter);
        ParallelBlock block = thread.block();
        thread = block == null ? null : block.step().thread();
      }
    }
  }

  boolean matters(int counter, BlockStep step) {
    return consultedLater.get(counter).get(step.id()) || step.thread().outliving.get(counter);
  }
}

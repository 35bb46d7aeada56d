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
 * The visit counts that some rule tells apart, one for each stored state, and the steps at which
 * each can still matter. Forgetting the others keeps twenty counted loops in a row from unfolding
 * to the product of their counts.
 */
final class LiveCounters {
  private final ChoiceRule[] rules;
  private final int[] counterOf;
  private final List<VisitPeriodicity> rhythms = new ArrayList<>();
  private final List<BitSet> consultedLater = new ArrayList<>();

  LiveCounters(Problem problem, ScopeTree outline) {
    rules = new ChoiceRule[outline.size()];
    counterOf = new int[outline.size()];
    Arrays.fill(counterOf, BlockStep.NO_COUNTER);
    Map<String, Integer> byStored = new HashMap<>();
    for (int element = 0; element < rules.length; element++) {
      if (outline.element(element) instanceof State state) {
        rules[element] = problem.rules().of(state);
        VisitPeriodicity rhythm = rules[element].rhythm();
        if (rhythm.length() > 1) {
          int counter =
              byStored.computeIfAbsent(problem.rules().counter(state), key -> rhythms.size());
          if (counter == rhythms.size()) {
            rhythms.add(rhythm);
          }
          rhythms.set(counter, rhythm.and(rhythms.get(counter)));
        }
      }
    }
    for (int element = 0; element < rules.length && !byStored.isEmpty(); element++) {
      if (outline.element(element) instanceof State state) {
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
    return rhythms.size();
  }

  VisitPeriodicity rhythm(int counter) {
    return rhythms.get(counter);
  }

  void findLifetimes(List<BlockStep> steps) {
    if (rhythms.isEmpty()) {
      return;
    }
    StepGraph graph = new StepGraph(steps, StepGraph::withRegions);
    for (int counter = 0; counter < size(); counter++) {
      int wanted = counter;
      consultedLater.add(
          graph.leadingTo(step -> step.choice != null && step.choice.counter() == wanted));
    }
    // A block's step comes before those of its regions, so outer strands are done first.
    for (BlockStep step : steps) {
      if (step.block != null) {
        for (int counter = 0; counter < size(); counter++) {
          int wanted = counter;
          if (step.block.ways.stream().anyMatch(way -> matters(wanted, way))) {
            step.block.regions.forEach(region -> region.outliving.set(wanted));
          }
        }
      }
      for (ControlThread strand = step.strand();
          strand != null && step.counter != BlockStep.NO_COUNTER; ) {
        strand.counters.set(step.counter);
        ParallelBlock block = strand.block();
        strand = block == null ? null : block.step().strand();
      }
    }
  }

  boolean matters(int counter, BlockStep step) {
    return consultedLater.get(counter).get(step.id()) || step.strand().outliving.get(counter);
  }
}

package org.wql.engine.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.model.State;
import org.wql.engine.rules.Problem;
import org.wql.engine.rules.Rhythm;
import org.wql.engine.rules.Rule;

/**
 * The visit counts that some rule tells apart, one for each stored state, and the steps at which
 * each can still matter. Forgetting the others keeps twenty counted loops in a row from unfolding
 * to the product of their counts.
 */
final class Counters {
  private final Rule[] rules;
  private final int[] counterOf;
  private final List<Rhythm> rhythms = new ArrayList<>();
  private final List<BitSet> consultedLater = new ArrayList<>();

  Counters(Problem problem, Outline outline) {
    rules = new Rule[outline.size()];
    counterOf = new int[outline.size()];
    Arrays.fill(counterOf, Step.NO_COUNTER);
    Map<String, Integer> byStored = new HashMap<>();
    for (int element = 0; element < rules.length; element++) {
      if (outline.element(element) instanceof State state) {
        rules[element] = problem.rules().of(state);
        Rhythm rhythm = rules[element].rhythm();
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
        counterOf[element] = byStored.getOrDefault(problem.rules().counter(state), Step.NO_COUNTER);
      }
    }
  }

  Rule rule(int state) {
    return rules[state];
  }

  int of(int state) {
    return counterOf[state];
  }

  int size() {
    return rhythms.size();
  }

  Rhythm rhythm(int counter) {
    return rhythms.get(counter);
  }

  void findLifetimes(List<Step> steps) {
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
    for (Step step : steps) {
      if (step.block != null) {
        for (int counter = 0; counter < size(); counter++) {
          int wanted = counter;
          if (step.block.ways.stream().anyMatch(way -> matters(wanted, way))) {
            step.block.regions.forEach(region -> region.outliving.set(wanted));
          }
        }
      }
      for (Strand strand = step.strand(); strand != null && step.counter != Step.NO_COUNTER; ) {
        strand.counters.set(step.counter);
        Block block = strand.block();
        strand = block == null ? null : block.step().strand();
      }
    }
  }

  boolean matters(int counter, Step step) {
    return consultedLater.get(counter).get(step.id()) || step.strand().outliving.get(counter);
  }
}

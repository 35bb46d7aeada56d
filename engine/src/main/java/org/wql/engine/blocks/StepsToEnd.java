package org.wql.engine.blocks;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.Problem;
import org.wql.engine.model.State;
import org.wql.engine.model.StateType;

/** Which steps lead to the end, by structure alone and following one thread. */
final class StepsToEnd {
  private final Problem problem;
  private final ScopeTree scopeTree;
  private final List<BlockStep> steps;
  private final Map<Integer, Boolean> completable = new HashMap<>();

  StepsToEnd(Problem problem, ScopeTree scopeTree, List<BlockStep> steps) {
    this.problem = problem;
    this.scopeTree = scopeTree;
    this.steps = steps;
  }

  BitSet search() {
    return new StepGraph(steps, this::successors).leadingTo(StepsToEnd::isEnd);
  }

  static boolean isEnd(BlockStep step) {
    return step.kind() == BlockStep.StepKind.END && step.thread().block() == null;
  }

  List<BlockStep> successors(BlockStep step) {
    ParallelBlock around = step.thread().block();
    if (step.choice != null) {
      return step.choice.open();
    } else if (step.block != null) {
      return step.block.regions.stream().map(ControlThread::entry).toList();
    } else if (step.kind() == BlockStep.StepKind.END && around != null) {
      boolean open = step.way() != ParallelBlock.COMPLETION || canComplete(around.step().element());
      return open ? List.of(around.ways.get(step.way())) : List.of();
    }
    return step.successors();
  }

  /** Judged on the states, since the steps stop at TO. */
  boolean canComplete(int parallelOrRegion) {
    Boolean known = completable.get(parallelOrRegion);
    if (known == null) {
      known =
          scopeTree.isRegion(parallelOrRegion)
              ? reachesFinal(parallelOrRegion)
              : Arrays.stream(scopeTree.children(parallelOrRegion)).allMatch(this::canComplete);
      completable.put(parallelOrRegion, known);
    }
    return known;
  }

  private boolean reachesFinal(int region) {
    IntHashSet entered = new IntHashSet();
    IntArrayList open = IntArrayList.from(region);
    for (int i = 0; i < open.size(); i++) {
      int state = open.get(i);
      if (state == ScopeTree.TOP || !entered.add(state)) {
        continue;
      }
      int finished = state;
      if (scopeTree.isParallel(state)) {
        open.add(scopeTree.children(state));
        finished = canComplete(state) ? state : ScopeTree.TOP;
      } else if (scopeTree.isScope(state)) {
        open.add(scopeTree.initial(state));
        finished = ScopeTree.TOP;
      } else if (scopeTree.is(state, StateType.FINAL)) {
        finished = scopeTree.parent(state);
      }
      if (finished == region) {
        return true;
      } else if (finished != ScopeTree.TOP && !scopeTree.isRegion(finished)) {
        addTargets(finished, region, open);
      }
    }
    return false;
  }

  private void addTargets(int state, int region, IntArrayList open) {
    ChoiceRule rule = problem.rules().of((State) scopeTree.element(state));
    for (int way = 0; way < rule.size(); way++) {
      int target = scopeTree.number(rule.transition(way).target());
      if (rule.isOpen(way) && scopeTree.holds(region, target)) {
        open.add(target);
      }
    }
  }
}

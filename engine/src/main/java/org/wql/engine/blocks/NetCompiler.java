package org.wql.engine.blocks;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.Problem;
import org.wql.engine.binding.Unfolding;
import org.wql.engine.binding.VisitPeriodicity;
import org.wql.engine.model.StateType;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;

/**
 * Turns states and transitions into steps. The regions around FROM run in the top thread, which is
 * how their siblings are left out of the first pass.
 */
final class NetCompiler {
  private static final int TOP = ScopeTree.TOP;

  /** The steps of one thread that several others lead to. */
  private static final class Shared {
    final IntObjectHashMap<BlockStep> entries = new IntObjectHashMap<>();
    final IntObjectHashMap<BlockStep> completions = new IntObjectHashMap<>();
    final IntObjectHashMap<BlockStep> ends = new IntObjectHashMap<>();
    final Map<Map.Entry<Integer, BlockStep>, BlockStep> leavings = new HashMap<>();
  }

  private final Problem problem;
  private final ScopeTree scopeTree;
  private final ElementAmounts amounts;
  private final Ticks ticks;
  private final LiveCounters counters;
  private final BitSet goals = new BitSet();
  private final List<BlockStep> steps = new ArrayList<>();
  private final Map<ControlThread, Shared> shared = new HashMap<>();

  /** Work that is put off, so that a long workflow does not become a deep recursion. */
  private final Deque<Runnable> pending = new ArrayDeque<>();

  NetCompiler(Problem problem, ScopeTree scopeTree, ElementAmounts amounts, Ticks ticks) {
    this.problem = problem;
    this.scopeTree = scopeTree;
    this.amounts = amounts;
    this.ticks = ticks;
    counters = new LiveCounters(problem, scopeTree);
    problem.to().forEach(uri -> goals.set(scopeTree.number(uri)));
  }

  ControlThread compile() {
    ControlThread top = new ControlThread(TOP, null);
    String from = problem.from();
    top.entry = enterFrom(top, TOP, from == null ? initial(TOP) : scopeTree.number(from));
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
    return top;
  }

  List<BlockStep> steps() {
    return steps;
  }

  LiveCounters counters() {
    return counters;
  }

  private int initial(int scope) {
    int initial = scopeTree.initial(scope);
    if (initial == TOP) {
      Unfolding unfolding = problem.unfolding();
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          (scope == TOP
                  ? "Workflow \"" + unfolding.stored().label() + '"'
                  : unfolding.describe(scopeTree.element(scope)))
              + " has no initial state.");
    }
    return initial;
  }

  /** Enters each scope between an outer one and a state, then the state. */
  private BlockStep enterFrom(ControlThread thread, int outer, int state) {
    BlockStep first = enter(thread, state);
    for (int scope = scopeTree.parent(state); scope != outer; scope = scopeTree.parent(scope)) {
      BlockStep entering = add(BlockStep.StepKind.ENTER, thread, scope);
      entering.next = first;
      first = entering;
    }
    return first;
  }

  private BlockStep enter(ControlThread thread, int state) {
    BlockStep known = shared(thread).entries.get(state);
    if (known != null) {
      return known;
    }
    BlockStep step =
        add(
            scopeTree.isScope(state) ? BlockStep.StepKind.ENTER : BlockStep.StepKind.STATE,
            thread,
            state);
    shared(thread).entries.put(state, step);
    pending.add(
        () -> {
          if (step.kind() == BlockStep.StepKind.STATE) {
            finish(step);
          } else {
            step.next =
                scopeTree.isParallel(state)
                    ? parallel(thread, state)
                    : enter(thread, initial(state));
          }
        });
    return step;
  }

  private BlockStep parallel(ControlThread thread, int composite) {
    BlockStep step = add(BlockStep.StepKind.PARALLEL, thread, composite);
    ParallelBlock block = new ParallelBlock(step);
    step.block = block;
    block.ways.add(complete(thread, composite));
    for (int region : scopeTree.children(composite)) {
      ControlThread inner = new ControlThread(region, block);
      block.regions.add(inner);
      inner.entry = enter(inner, region);
    }
    return step;
  }

  /** Decides what follows once a step has finished its state. */
  private void finish(BlockStep step) {
    ControlThread thread = step.thread();
    int state = step.element();
    int scope = scopeTree.parent(state);
    if (goals.get(state)) {
      step.next = goal(thread);
    } else if (state == thread.region()) {
      step.next = end(thread, ParallelBlock.COMPLETION);
    } else if (!scopeTree.is(state, StateType.FINAL) && !scopeTree.isRegion(state)) {
      step.choice = choice(thread, state);
    } else if (scope != TOP) {
      step.next = complete(thread, scope);
    } else {
      step.next = goals.isEmpty() ? goal(thread) : add(BlockStep.StepKind.STUCK, thread, state);
    }
  }

  private BlockStep complete(ControlThread thread, int scope) {
    BlockStep known = shared(thread).completions.get(scope);
    if (known != null) {
      return known;
    }
    BlockStep step = add(BlockStep.StepKind.LEAVE, thread, scope);
    shared(thread).completions.put(scope, step);
    pending.add(() -> finish(step));
    return step;
  }

  private StepChoice choice(ControlThread thread, int state) {
    ChoiceRule rule = counters.rule(state);
    BlockStep[] targets = new BlockStep[rule.size()];
    for (int way = 0; way < targets.length; way++) {
      targets[way] =
          leave(thread, scopeTree.parent(state), scopeTree.number(rule.transition(way).uri()));
    }
    int counter = counters.of(state);
    return new StepChoice(
        state,
        rule,
        targets,
        add(BlockStep.StepKind.STUCK, thread, state),
        counter,
        counter == BlockStep.NO_COUNTER ? VisitPeriodicity.STEADY : counters.periodicity(counter));
  }

  /** Leaves each scope from the given one outward that a transition leaves, then takes it. */
  private BlockStep leave(ControlThread thread, int scope, int transition) {
    if (scope == scopeTree.parent(transition)) {
      BlockStep step = add(BlockStep.StepKind.TRANSITION, thread, transition);
      step.next = enterFrom(thread, scope, scopeTree.target(transition));
      return step;
    }
    BlockStep rest;
    if (goals.get(scope)) {
      rest = goal(thread);
    } else if (scope == thread.region()) {
      rest = exit(thread, leave(outer(thread), scopeTree.parent(scope), transition));
    } else {
      rest = leave(thread, scopeTree.parent(scope), transition);
    }
    if (!amounts.has(scope, 0)) {
      return rest;
    }
    return shared(thread)
        .leavings
        .computeIfAbsent(
            Map.entry(scope, rest),
            key -> {
              BlockStep step = add(BlockStep.StepKind.LEAVE, thread, scope);
              step.next = rest;
              return step;
            });
  }

  /** Ends the run successfully, which inside a region is an exit. */
  private BlockStep goal(ControlThread thread) {
    return thread.block() == null
        ? end(thread, ParallelBlock.COMPLETION)
        : exit(thread, goal(outer(thread)));
  }

  private BlockStep exit(ControlThread region, BlockStep outside) {
    region.exits = true;
    List<BlockStep> ways = requireNonNull(region.block()).ways;
    if (!ways.contains(outside)) {
      ways.add(outside);
    }
    return end(region, ways.indexOf(outside));
  }

  private BlockStep end(ControlThread thread, int way) {
    BlockStep step = shared(thread).ends.get(way);
    if (step == null) {
      step = add(BlockStep.StepKind.END, thread, thread.region());
      step.way = way;
      shared(thread).ends.put(way, step);
    }
    return step;
  }

  private static ControlThread outer(ControlThread region) {
    return requireNonNull(region.block()).step().thread();
  }

  private Shared shared(ControlThread thread) {
    return shared.computeIfAbsent(thread, key -> new Shared());
  }

  private BlockStep add(BlockStep.StepKind kind, ControlThread thread, int element) {
    boolean timed =
        kind == BlockStep.StepKind.STATE
            || kind == BlockStep.StepKind.TRANSITION
            || kind == BlockStep.StepKind.LEAVE;
    Distribution time = timed ? amounts.own(element, 0) : Distribution.ZERO;
    boolean offClock =
        kind != BlockStep.StepKind.END
            && ((kind == BlockStep.StepKind.PARALLEL && amounts.has(element, 0))
                || liesInOwnTime(thread, element));
    BlockStep step =
        new BlockStep(steps.size(), kind, thread, element, time, offClock, ticks.of(time.mean()));
    if (kind == BlockStep.StepKind.STATE || kind == BlockStep.StepKind.ENTER) {
      step.counter = counters.of(element);
    }
    steps.add(step);
    return step;
  }

  private boolean liesInOwnTime(ControlThread thread, int element) {
    if (!amounts.isReplaced(element, 0)) {
      return false;
    }
    for (int scope = element; scope != thread.region(); ) {
      scope = scopeTree.parent(scope);
      if (scope != TOP && amounts.has(scope, 0)) {
        return true;
      }
    }
    return false;
  }
}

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
 * Turns states and transitions into steps. The regions around FROM run in the top strand, which is
 * how their siblings are left out of the first pass.
 */
final class NetCompiler {
  private static final int TOP = ScopeTree.TOP;

  /** The steps of one strand that several others lead to. */
  private static final class Shared {
    final IntObjectHashMap<BlockStep> entries = new IntObjectHashMap<>();
    final IntObjectHashMap<BlockStep> completions = new IntObjectHashMap<>();
    final IntObjectHashMap<BlockStep> ends = new IntObjectHashMap<>();
    final Map<Map.Entry<Integer, BlockStep>, BlockStep> leavings = new HashMap<>();
  }

  private final Problem problem;
  private final ScopeTree outline;
  private final ElementAmounts amounts;
  private final Ticks ticks;
  private final LiveCounters counters;
  private final BitSet goals = new BitSet();
  private final List<BlockStep> steps = new ArrayList<>();
  private final Map<ControlThread, Shared> shared = new HashMap<>();

  /** Work that is put off, so that a long workflow does not become a deep recursion. */
  private final Deque<Runnable> pending = new ArrayDeque<>();

  NetCompiler(Problem problem, ScopeTree outline, ElementAmounts amounts, Ticks ticks) {
    this.problem = problem;
    this.outline = outline;
    this.amounts = amounts;
    this.ticks = ticks;
    counters = new LiveCounters(problem, outline);
    problem.to().forEach(uri -> goals.set(outline.number(uri)));
  }

  ControlThread wire() {
    ControlThread top = new ControlThread(TOP, null);
    String from = problem.from();
    top.entry = enterFrom(top, TOP, from == null ? initial(TOP) : outline.number(from));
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
    int initial = outline.initial(scope);
    if (initial == TOP) {
      Unfolding unfolding = problem.unfolding();
      throw new WqlException(
          ErrorCode.INVALID_MODEL,
          (scope == TOP
                  ? "Workflow \"" + unfolding.stored().label() + '"'
                  : unfolding.describe(outline.element(scope)))
              + " has no initial state.");
    }
    return initial;
  }

  /** Enters each scope between an outer one and a state, then the state. */
  private BlockStep enterFrom(ControlThread strand, int outer, int state) {
    BlockStep first = enter(strand, state);
    for (int scope = outline.parent(state); scope != outer; scope = outline.parent(scope)) {
      BlockStep entering = add(BlockStep.StepKind.ENTER, strand, scope);
      entering.next = first;
      first = entering;
    }
    return first;
  }

  private BlockStep enter(ControlThread strand, int state) {
    BlockStep known = shared(strand).entries.get(state);
    if (known != null) {
      return known;
    }
    BlockStep step =
        add(
            outline.isScope(state) ? BlockStep.StepKind.ENTER : BlockStep.StepKind.STATE,
            strand,
            state);
    shared(strand).entries.put(state, step);
    pending.add(
        () -> {
          if (step.kind() == BlockStep.StepKind.STATE) {
            finish(step);
          } else {
            step.next =
                outline.isParallel(state) ? parallel(strand, state) : enter(strand, initial(state));
          }
        });
    return step;
  }

  private BlockStep parallel(ControlThread strand, int composite) {
    BlockStep step = add(BlockStep.StepKind.PARALLEL, strand, composite);
    ParallelBlock block = new ParallelBlock(step);
    step.block = block;
    block.ways.add(complete(strand, composite));
    for (int region : outline.children(composite)) {
      ControlThread inner = new ControlThread(region, block);
      block.regions.add(inner);
      inner.entry = enter(inner, region);
    }
    return step;
  }

  /** Decides what follows once a step has finished its state. */
  private void finish(BlockStep step) {
    ControlThread strand = step.strand();
    int state = step.element();
    int scope = outline.parent(state);
    if (goals.get(state)) {
      step.next = goal(strand);
    } else if (state == strand.region()) {
      step.next = end(strand, ParallelBlock.COMPLETION);
    } else if (!outline.is(state, StateType.FINAL) && !outline.isRegion(state)) {
      step.choice = choice(strand, state);
    } else if (scope != TOP) {
      step.next = complete(strand, scope);
    } else {
      step.next = goals.isEmpty() ? goal(strand) : add(BlockStep.StepKind.STUCK, strand, state);
    }
  }

  private BlockStep complete(ControlThread strand, int scope) {
    BlockStep known = shared(strand).completions.get(scope);
    if (known != null) {
      return known;
    }
    BlockStep step = add(BlockStep.StepKind.LEAVE, strand, scope);
    shared(strand).completions.put(scope, step);
    pending.add(() -> finish(step));
    return step;
  }

  private StepChoice choice(ControlThread strand, int state) {
    ChoiceRule rule = counters.rule(state);
    BlockStep[] targets = new BlockStep[rule.size()];
    for (int way = 0; way < targets.length; way++) {
      targets[way] =
          leave(strand, outline.parent(state), outline.number(rule.transition(way).uri()));
    }
    int counter = counters.of(state);
    return new StepChoice(
        state,
        rule,
        targets,
        add(BlockStep.StepKind.STUCK, strand, state),
        counter,
        counter == BlockStep.NO_COUNTER ? VisitPeriodicity.STEADY : counters.rhythm(counter));
  }

  /** Leaves each scope from the given one outward that a transition leaves, then takes it. */
  private BlockStep leave(ControlThread strand, int scope, int transition) {
    if (scope == outline.parent(transition)) {
      BlockStep step = add(BlockStep.StepKind.TRANSITION, strand, transition);
      step.next = enterFrom(strand, scope, outline.target(transition));
      return step;
    }
    BlockStep rest;
    if (goals.get(scope)) {
      rest = goal(strand);
    } else if (scope == strand.region()) {
      rest = exit(strand, leave(outer(strand), outline.parent(scope), transition));
    } else {
      rest = leave(strand, outline.parent(scope), transition);
    }
    if (!amounts.has(scope, 0)) {
      return rest;
    }
    return shared(strand)
        .leavings
        .computeIfAbsent(
            Map.entry(scope, rest),
            key -> {
              BlockStep step = add(BlockStep.StepKind.LEAVE, strand, scope);
              step.next = rest;
              return step;
            });
  }

  /** Ends the run successfully, which inside a region is an exit. */
  private BlockStep goal(ControlThread strand) {
    return strand.block() == null
        ? end(strand, ParallelBlock.COMPLETION)
        : exit(strand, goal(outer(strand)));
  }

  private BlockStep exit(ControlThread region, BlockStep outside) {
    region.exits = true;
    List<BlockStep> ways = requireNonNull(region.block()).ways;
    if (!ways.contains(outside)) {
      ways.add(outside);
    }
    return end(region, ways.indexOf(outside));
  }

  private BlockStep end(ControlThread strand, int way) {
    BlockStep step = shared(strand).ends.get(way);
    if (step == null) {
      step = add(BlockStep.StepKind.END, strand, strand.region());
      step.way = way;
      shared(strand).ends.put(way, step);
    }
    return step;
  }

  private static ControlThread outer(ControlThread region) {
    return requireNonNull(region.block()).step().strand();
  }

  private Shared shared(ControlThread strand) {
    return shared.computeIfAbsent(strand, key -> new Shared());
  }

  private BlockStep add(BlockStep.StepKind kind, ControlThread strand, int element) {
    boolean timed =
        kind == BlockStep.StepKind.STATE
            || kind == BlockStep.StepKind.TRANSITION
            || kind == BlockStep.StepKind.LEAVE;
    Distribution time = timed ? amounts.own(element, 0) : Distribution.ZERO;
    boolean offClock =
        kind != BlockStep.StepKind.END
            && ((kind == BlockStep.StepKind.PARALLEL && amounts.has(element, 0))
                || liesInOwnTime(strand, element));
    BlockStep step =
        new BlockStep(steps.size(), kind, strand, element, time, offClock, ticks.of(time.mean()));
    if (kind == BlockStep.StepKind.STATE || kind == BlockStep.StepKind.ENTER) {
      step.counter = counters.of(element);
    }
    steps.add(step);
    return step;
  }

  private boolean liesInOwnTime(ControlThread strand, int element) {
    if (!amounts.isReplaced(element, 0)) {
      return false;
    }
    for (int scope = element; scope != strand.region(); ) {
      scope = outline.parent(scope);
      if (scope != TOP && amounts.has(scope, 0)) {
        return true;
      }
    }
    return false;
  }
}

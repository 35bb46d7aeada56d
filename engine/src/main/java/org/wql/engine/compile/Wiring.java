package org.wql.engine.compile;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wql.engine.error.ErrorCode;
import org.wql.engine.error.WqlException;
import org.wql.engine.model.StateType;
import org.wql.engine.numbers.Distribution;
import org.wql.engine.numbers.Ticks;
import org.wql.engine.rules.Problem;
import org.wql.engine.rules.Rhythm;
import org.wql.engine.rules.Rule;
import org.wql.engine.rules.Unfolding;

/**
 * Turns states and transitions into steps. The regions around FROM run in the top strand, which is
 * how their siblings are left out of the first pass.
 */
final class Wiring {
  private static final int TOP = Outline.TOP;

  /** The steps of one strand that several others lead to. */
  private static final class Shared {
    final IntObjectHashMap<Step> entries = new IntObjectHashMap<>();
    final IntObjectHashMap<Step> completions = new IntObjectHashMap<>();
    final IntObjectHashMap<Step> ends = new IntObjectHashMap<>();
    final Map<Map.Entry<Integer, Step>, Step> leavings = new HashMap<>();
  }

  private final Problem problem;
  private final Outline outline;
  private final Amounts amounts;
  private final Ticks ticks;
  private final Counters counters;
  private final BitSet goals = new BitSet();
  private final List<Step> steps = new ArrayList<>();
  private final Map<Strand, Shared> shared = new HashMap<>();

  /** Work that is put off, so that a long workflow does not become a deep recursion. */
  private final Deque<Runnable> pending = new ArrayDeque<>();

  Wiring(Problem problem, Outline outline, Amounts amounts, Ticks ticks) {
    this.problem = problem;
    this.outline = outline;
    this.amounts = amounts;
    this.ticks = ticks;
    counters = new Counters(problem, outline);
    problem.to().forEach(uri -> goals.set(outline.number(uri)));
  }

  Strand wire() {
    Strand top = new Strand(TOP, null);
    String from = problem.from();
    top.entry = enterFrom(top, TOP, from == null ? initial(TOP) : outline.number(from));
    while (!pending.isEmpty()) {
      pending.remove().run();
    }
    return top;
  }

  List<Step> steps() {
    return steps;
  }

  Counters counters() {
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
  private Step enterFrom(Strand strand, int outer, int state) {
    Step first = enter(strand, state);
    for (int scope = outline.parent(state); scope != outer; scope = outline.parent(scope)) {
      Step entering = add(Step.Kind.ENTER, strand, scope);
      entering.next = first;
      first = entering;
    }
    return first;
  }

  private Step enter(Strand strand, int state) {
    Step known = shared(strand).entries.get(state);
    if (known != null) {
      return known;
    }
    Step step = add(outline.isScope(state) ? Step.Kind.ENTER : Step.Kind.STATE, strand, state);
    shared(strand).entries.put(state, step);
    pending.add(
        () -> {
          if (step.kind() == Step.Kind.STATE) {
            finish(step);
          } else {
            step.next =
                outline.isParallel(state) ? parallel(strand, state) : enter(strand, initial(state));
          }
        });
    return step;
  }

  private Step parallel(Strand strand, int composite) {
    Step step = add(Step.Kind.PARALLEL, strand, composite);
    Block block = new Block(step);
    step.block = block;
    block.ways.add(complete(strand, composite));
    for (int region : outline.children(composite)) {
      Strand inner = new Strand(region, block);
      block.regions.add(inner);
      inner.entry = enter(inner, region);
    }
    return step;
  }

  /** Decides what follows once a step has finished its state. */
  private void finish(Step step) {
    Strand strand = step.strand();
    int state = step.element();
    int scope = outline.parent(state);
    if (goals.get(state)) {
      step.next = goal(strand);
    } else if (state == strand.region()) {
      step.next = end(strand, Block.COMPLETION);
    } else if (!outline.is(state, StateType.FINAL) && !outline.isRegion(state)) {
      step.choice = choice(strand, state);
    } else if (scope != TOP) {
      step.next = complete(strand, scope);
    } else {
      step.next = goals.isEmpty() ? goal(strand) : add(Step.Kind.STUCK, strand, state);
    }
  }

  private Step complete(Strand strand, int scope) {
    Step known = shared(strand).completions.get(scope);
    if (known != null) {
      return known;
    }
    Step step = add(Step.Kind.LEAVE, strand, scope);
    shared(strand).completions.put(scope, step);
    pending.add(() -> finish(step));
    return step;
  }

  private Choice choice(Strand strand, int state) {
    Rule rule = counters.rule(state);
    Step[] targets = new Step[rule.size()];
    for (int way = 0; way < targets.length; way++) {
      targets[way] =
          leave(strand, outline.parent(state), outline.number(rule.transition(way).uri()));
    }
    int counter = counters.of(state);
    return new Choice(
        state,
        rule,
        targets,
        add(Step.Kind.STUCK, strand, state),
        counter,
        counter == Step.NO_COUNTER ? Rhythm.STEADY : counters.rhythm(counter));
  }

  /** Leaves each scope from the given one outward that a transition leaves, then takes it. */
  private Step leave(Strand strand, int scope, int transition) {
    if (scope == outline.parent(transition)) {
      Step step = add(Step.Kind.TRANSITION, strand, transition);
      step.next = enterFrom(strand, scope, outline.target(transition));
      return step;
    }
    Step rest;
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
              Step step = add(Step.Kind.LEAVE, strand, scope);
              step.next = rest;
              return step;
            });
  }

  /** Ends the run successfully, which inside a region is an exit. */
  private Step goal(Strand strand) {
    return strand.block() == null
        ? end(strand, Block.COMPLETION)
        : exit(strand, goal(outer(strand)));
  }

  private Step exit(Strand region, Step outside) {
    region.exits = true;
    List<Step> ways = requireNonNull(region.block()).ways;
    if (!ways.contains(outside)) {
      ways.add(outside);
    }
    return end(region, ways.indexOf(outside));
  }

  private Step end(Strand strand, int way) {
    Step step = shared(strand).ends.get(way);
    if (step == null) {
      step = add(Step.Kind.END, strand, strand.region());
      step.way = way;
      shared(strand).ends.put(way, step);
    }
    return step;
  }

  private static Strand outer(Strand region) {
    return requireNonNull(region.block()).step().strand();
  }

  private Shared shared(Strand strand) {
    return shared.computeIfAbsent(strand, key -> new Shared());
  }

  private Step add(Step.Kind kind, Strand strand, int element) {
    boolean timed =
        kind == Step.Kind.STATE || kind == Step.Kind.TRANSITION || kind == Step.Kind.LEAVE;
    Distribution time = timed ? amounts.own(element, 0) : Distribution.ZERO;
    boolean offClock =
        kind != Step.Kind.END
            && ((kind == Step.Kind.PARALLEL && amounts.has(element, 0))
                || liesInOwnTime(strand, element));
    Step step =
        new Step(steps.size(), kind, strand, element, time, offClock, ticks.of(time.mean()));
    if (kind == Step.Kind.STATE || kind == Step.Kind.ENTER) {
      step.counter = counters.of(element);
    }
    steps.add(step);
    return step;
  }

  private boolean liesInOwnTime(Strand strand, int element) {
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

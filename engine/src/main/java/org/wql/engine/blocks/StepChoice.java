package org.wql.engine.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.binding.ChoiceRule;
import org.wql.engine.binding.VisitPeriodicity;

/** A state's {@link ChoiceRule}, applied to the steps that its transitions start with. */
public final class StepChoice {
  /** A longer periodicity is not listed: every transition that is open counts as possible. */
  private static final int MOST_LISTED = 1024;

  private final int state;
  private final ChoiceRule rule;
  private final BlockStep[] targets;
  private final BlockStep stuck;
  private final int counter;
  private final VisitPeriodicity periodicity;
  private boolean @Nullable [] leadsToEnd;
  private Successors[] listed = {};
  private List<BlockStep> possible = List.of();

  StepChoice(
      int state,
      ChoiceRule rule,
      BlockStep[] targets,
      BlockStep stuck,
      int counter,
      VisitPeriodicity periodicity) {
    this.state = state;
    this.rule = rule;
    this.targets = targets;
    this.stuck = stuck;
    this.counter = counter;
    this.periodicity = periodicity;
  }

  /** Fixes the probabilities, once it is known what leads to the end; null for no steering. */
  void settle(@Nullable BitSet reachesEnd) {
    if (reachesEnd != null) {
      boolean[] leads = new boolean[targets.length];
      for (int way = 0; way < leads.length; way++) {
        leads[way] = reachesEnd.get(targets[way].id());
      }
      leadsToEnd = leads;
    }
    listed = new Successors[Math.min(periodicity.length(), MOST_LISTED)];
    Set<BlockStep> reached = new LinkedHashSet<>();
    for (int visit = 1; visit <= listed.length; visit++) {
      Successors moves = compute(visit);
      listed[visit - 1] = moves;
      for (int move = 0; move < moves.size(); move++) {
        reached.add(moves.step(move));
      }
    }
    if (periodicity.length() > MOST_LISTED) {
      reached.addAll(open());
      reached.add(stuck);
    }
    possible = List.copyOf(reached);
  }

  private Successors compute(int visit) {
    double[] probabilities = rule.probabilities(visit, leadsToEnd);
    Map<BlockStep, Double> byStep = new LinkedHashMap<>();
    for (int way = 0; way < targets.length; way++) {
      if (probabilities[way] > 0) {
        byStep.merge(targets[way], probabilities[way], Double::sum);
      }
    }
    double[] merged = new double[byStep.size()];
    int move = 0;
    for (double probability : byStep.values()) {
      merged[move++] = probability;
    }
    return byStep.isEmpty()
        ? Successors.only(stuck)
        : new Successors(byStep.keySet().toArray(new BlockStep[0]), merged);
  }

  /** The moves after the given visit, folded or not. */
  public Successors moves(int visit) {
    int folded = periodicity.fold(Math.max(1, visit));
    return folded <= listed.length ? listed[folded - 1] : compute(folded);
  }

  Successors moves(VisitCounts counts) {
    return counter == BlockStep.NO_COUNTER ? listed[0] : moves(counts.get(counter));
  }

  public int state() {
    return state;
  }

  /** The visit count that it depends on, or {@link BlockStep#NO_COUNTER}. */
  public int counter() {
    return counter;
  }

  /**
   * Whether no way leaves a composite first, so that each has a step that no other choice shares.
   */
  public boolean leadsDirectlyToTransitions() {
    for (BlockStep target : targets) {
      if (target.kind() != BlockStep.StepKind.TRANSITION) {
        return false;
      }
    }
    return true;
  }

  ChoiceRule rule() {
    return rule;
  }

  BlockStep target(int way) {
    return targets[way];
  }

  List<BlockStep> possible() {
    return possible;
  }

  /** Where the search for the end may go. */
  List<BlockStep> open() {
    List<BlockStep> open = new ArrayList<>(targets.length);
    for (int way = 0; way < targets.length; way++) {
      if (rule.isOpen(way)) {
        open.add(targets[way]);
      }
    }
    return open;
  }

  /** Whether steering changes the probabilities at some visit. */
  boolean isSteered() {
    boolean[] leads = leadsToEnd;
    if (leads == null || IntStream.range(0, leads.length).allMatch(way -> leads[way])) {
      return false;
    }
    return IntStream.rangeClosed(1, listed.length)
        .anyMatch(
            visit ->
                !Arrays.equals(rule.probabilities(visit, leads), rule.probabilities(visit, null)));
  }
}

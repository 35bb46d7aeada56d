package org.wql.engine.query.find;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a pattern, workflow by workflow. Each is found, and its workflow loaded, on
 * demand.
 */
final class MatchStream {
  /** A match, with the alternative that found it. */
  record Hit(CompiledAlternative alternative, Match match) {}

  private static final int BYTES_PER_IDENTITY = 400;

  private final SearchContext search;
  private final List<CompiledAlternative> alternatives;
  private final IntFunction<IndexedWorkflow> shapes;
  private final BitSet positions = new BitSet();
  private final Set<Object> seen = new HashSet<>();

  private int position = -1;
  private int alternative;
  private int plan;
  private @Nullable Match match;
  private JoinPlan.@Nullable Run run;

  /** The shapes are asked for by the positions of the alternatives' candidates. */
  MatchStream(
      SearchContext search,
      List<CompiledAlternative> alternatives,
      IntFunction<IndexedWorkflow> shapes) {
    this.search = search;
    this.alternatives = alternatives;
    this.shapes = shapes;
    alternatives.forEach(each -> positions.or(each.candidates()));
  }

  /** Null after the last. */
  @Nullable Hit next() {
    while (match != null || enterNextWorkflow()) {
      Match current = Objects.requireNonNull(match);
      if (run == null || !run.advance()) {
        startNextPlan(current);
      } else if (isNew(current)) {
        return new Hit(alternatives.get(alternative), current.copy());
      }
    }
    return null;
  }

  /** Passes over the remaining matches of the current workflow. */
  void leaveWorkflow() {
    match = null;
    run = null;
    if (!seen.isEmpty()) {
      search.budget().charge(-BYTES_PER_IDENTITY * (long) seen.size());
      seen.clear();
    }
  }

  private boolean enterNextWorkflow() {
    int next = positions.nextSetBit(position + 1);
    if (next < 0) {
      return false;
    }
    position = next;
    search.budget().spend(64);
    match = new Match(shapes.apply(position), search.slots());
    alternative = 0;
    plan = 0;
    return true;
  }

  private void startNextPlan(Match current) {
    while (alternative < alternatives.size()) {
      CompiledAlternative candidate = alternatives.get(alternative);
      if (plan < candidate.plans().size() && candidate.candidates().get(position)) {
        run = candidate.plans().get(plan++).start(current);
        return;
      }
      alternative++;
      plan = 0;
    }
    leaveWorkflow();
  }

  private boolean isNew(Match current) {
    if (alternatives.size() == 1) {
      return true;
    }
    boolean isNew = seen.add(alternatives.get(alternative).identity().apply(current));
    search.budget().charge(isNew ? BYTES_PER_IDENTITY : 0);
    return isNew;
  }
}

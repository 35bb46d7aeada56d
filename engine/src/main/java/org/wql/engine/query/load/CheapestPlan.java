package org.wql.engine.query.load;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.load.Bisection;
import org.wql.engine.numbers.Decimals;

/**
 * Finds the cheapest sizes that pass a test, given that more units never fail it.
 *
 * <p>Each resource needs at least what it needs while all others are unlimited. From these bounds,
 * units are added where they help most for their cost until the test passes, as in marginal
 * allocation (Fox 1966). That plan is then proved the cheapest, or replaced: every cheaper plan
 * lies below one to which no unit can be added without passing its cost, and only those are tested.
 */
final class CheapestPlan {
  /** Tests while proving, after which the best plan so far has to do. */
  private static final int MOST_TESTS = 300;

  private static final int MOST_CANDIDATES = 200_000;

  /** What plans are judged by. A plan is the change to each resource. */
  interface Judge {
    /** 0 or less if the plan passes, and the more the further it is from that. */
    double shortfall(List<Integer> plan);

    /** It grows with the change. */
    double cost(int resource, int change);
  }

  private final Judge judge;
  private final List<Integer> lowest;
  private final List<Integer> highest;
  private final List<List<Integer>> failed = new ArrayList<>();
  private int tests;
  private int candidates;

  /**
   * @param highest a plan that passes
   */
  CheapestPlan(Judge judge, List<Integer> lowest, List<Integer> highest) {
    this.judge = judge;
    this.lowest = new ArrayList<>(lowest);
    this.highest = highest;
  }

  List<Integer> find() {
    for (int resource = 0; resource < lowest.size(); resource++) {
      lowest.set(resource, least(highest, resource));
    }
    List<Integer> best = trimmed(greedy());
    tests = 0;
    for (List<Integer> cheaper = cheaper(lowest, 0, cost(best));
        cheaper != null;
        cheaper = cheaper(lowest, 0, cost(best))) {
      best = trimmed(cheaper);
    }
    return best;
  }

  /** Whether the search ended before it had ruled out every cheaper plan. */
  boolean gaveUp() {
    return tests > MOST_TESTS || candidates > MOST_CANDIDATES;
  }

  private boolean passes(List<Integer> plan) {
    if (failed.stream()
        .anyMatch(
            larger ->
                IntStream.range(0, plan.size()).allMatch(i -> plan.get(i) <= larger.get(i)))) {
      return false;
    }
    tests++;
    boolean passes = judge.shortfall(plan) <= 0;
    if (!passes) {
      failed.add(List.copyOf(plan));
    }
    return passes;
  }

  private int least(List<Integer> plan, int resource) {
    return Bisection.least(
        lowest.get(resource), plan.get(resource), change -> passes(with(plan, resource, change)));
  }

  private List<Integer> greedy() {
    List<Integer> plan = List.copyOf(lowest);
    while (!passes(plan)) {
      double before = judge.shortfall(plan);
      List<Integer> best = null;
      double bestGain = 0;
      for (int resource = 0; resource < plan.size(); resource++) {
        List<Integer> larger = grown(plan, resource);
        double gain =
            larger.equals(plan)
                ? 0
                : (before - judge.shortfall(larger)) / (cost(larger) - cost(plan));
        if (gain > bestGain) {
          best = larger;
          bestGain = gain;
        }
      }
      // Where no single resource helps, as for a step that needs two at once, all grow.
      for (int resource = 0; best == null && resource < plan.size(); resource++) {
        plan = grown(plan, resource);
      }
      plan = best == null ? plan : best;
    }
    return plan;
  }

  /** By one unit at first, and by more the further it already is from its bound. */
  private List<Integer> grown(List<Integer> plan, int resource) {
    int step = 1 + (plan.get(resource) - lowest.get(resource)) / 4;
    return with(plan, resource, Math.min(highest.get(resource), plan.get(resource) + step));
  }

  private List<Integer> trimmed(List<Integer> passing) {
    List<Integer> plan = passing;
    for (int resource = 0; resource < plan.size(); resource++) {
      if (plan.get(resource) > lowest.get(resource)
          && passes(with(plan, resource, plan.get(resource) - 1))) {
        plan = with(plan, resource, least(with(plan, resource, plan.get(resource) - 1), resource));
      }
    }
    return plan;
  }

  /** A passing plan below a cost, which differs from the given one only from a resource on. */
  private @Nullable List<Integer> cheaper(List<Integer> plan, int resource, double limit) {
    if (resource == plan.size()) {
      candidates++;
      boolean full =
          IntStream.range(0, plan.size())
              .noneMatch(i -> isAffordable(with(plan, i, plan.get(i) + 1), i, limit));
      return full && passes(plan) ? plan : null;
    }
    for (List<Integer> next = plan;
        isAffordable(next, resource, limit) && !gaveUp();
        next = with(next, resource, next.get(resource) + 1)) {
      List<Integer> found = cheaper(next, resource + 1, limit);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private boolean isAffordable(List<Integer> plan, int changed, double limit) {
    return plan.get(changed) <= highest.get(changed) && Decimals.compare(cost(plan), limit) < 0;
  }

  private double cost(List<Integer> plan) {
    return IntStream.range(0, plan.size())
        .mapToDouble(
            i ->
                plan.get(i).equals(highest.get(i)) && plan.get(i).equals(lowest.get(i))
                    ? 0
                    : judge.cost(i, plan.get(i)))
        .sum();
  }

  private static List<Integer> with(List<Integer> plan, int resource, int change) {
    List<Integer> changed = new ArrayList<>(plan);
    changed.set(resource, change);
    return List.copyOf(changed);
  }
}

package org.wql.engine.discovery;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.wql.engine.base.Watchdog;

/**
 * Finds parallel regions by the recursion of the inductive miner (Leemans, Fahland and van der
 * Aalst, 2013, with their life-cycle variant of 2015): cut the activities, project the log on each
 * part, and mine the parts.
 *
 * <p>Only the parallel cut is made, since direct successions express the others. It is sought in
 * each connected set of concurrent activities, so that noise elsewhere cannot hide it. A cut stands
 * if independent regions reproduce the log; otherwise the rarer signs of concurrency are dropped as
 * noise and the search repeats. The cost is bounded by a sample of the cases.
 */
final class InductiveMiner {
  private static final int SAMPLED_STEPS = 200_000;
  private static final int DEEPEST = 12;
  private static final double[] SUPPORTS = {0, 0.02, 0.1, 0.3, 0.6};

  /** Two activities that never meet, though chance would have them meet so often, are a choice. */
  private static final double EXPECTED_MEETINGS = 4;

  private final StepTable table;
  private final List<int[]> traces;
  private final int depth;
  private final Watchdog watchdog;
  private final OrderingRelations relations;
  private final List<ProcessTree.Parallel> blocks = new ArrayList<>();

  private InductiveMiner(StepTable table, List<int[]> traces, int depth, Watchdog watchdog) {
    this.table = table;
    this.traces = traces;
    this.depth = depth;
    this.watchdog = watchdog;
    relations = new OrderingRelations(table, traces, watchdog);
  }

  static ProcessTree mine(StepTable table, Watchdog watchdog) {
    return new InductiveMiner(table, table.sample(SAMPLED_STEPS), 0, watchdog).tree();
  }

  private ProcessTree tree() {
    if (depth < DEEPEST) {
      search(relations.activities, 0);
    }
    return new ProcessTree(List.copyOf(blocks));
  }

  private void search(List<Integer> activities, int level) {
    double support = SUPPORTS[level];
    for (List<Integer> component :
        components(activities, (a, b) -> relations.concurrent(a, b, support))) {
      if (component.size() > 1 && !cut(component, support) && level + 1 < SUPPORTS.length) {
        search(component, level + 1);
      }
    }
  }

  private boolean cut(List<Integer> activities, double support) {
    List<List<Integer>> regions = regions(activities, support);
    while (regions.size() > 1) {
      watchdog.check();
      ParallelCut cut = new ParallelCut(table, regions);
      RegionIndependence check = new RegionIndependence(table, cut, cut.passes(traces));
      List<Integer> dependent = check.dependentRegions();
      if (dependent.isEmpty()) {
        boolean stands = check.reproducesTimes();
        if (stands) {
          blocks.add(new ProcessTree.Parallel(cut, subtrees(cut), check.sharesDelay()));
        }
        return stands;
      }
      regions.get(dependent.get(0)).addAll(regions.remove((int) dependent.get(1)));
    }
    return false;
  }

  private List<ProcessTree> subtrees(ParallelCut cut) {
    List<ParallelCut.Pass> passes = cut.passes(traces);
    return IntStream.range(0, cut.size())
        .mapToObj(region -> passes.stream().map(pass -> pass.regions().get(region)).toList())
        .map(projected -> new InductiveMiner(table, projected, depth + 1, watchdog).tree())
        .toList();
  }

  /**
   * Activities that wait for or exclude each other share a region, as do those never concurrent.
   */
  private List<List<Integer>> regions(List<Integer> activities, double support) {
    double cases = activities.stream().mapToInt(relations::cases).max().orElseThrow();
    List<List<Integer>> regions =
        components(
            activities,
            (a, b) ->
                relations.causal(a, b)
                    || (relations.together(a, b) == 0
                        && relations.cases(a) / cases * relations.cases(b) >= EXPECTED_MEETINGS));
    regions.sort(Comparator.comparingInt(region -> -relations.cases(region.get(0))));
    List<List<Integer>> merged = new ArrayList<>();
    for (List<Integer> region : regions) {
      watchdog.check();
      merged.stream()
          .filter(
              other ->
                  sum(region, other, (a, b) -> relations.concurrent(a, b, support) ? 1 : 0) == 0)
          .max(Comparator.comparingLong(other -> sum(region, other, relations::successions)))
          .ifPresentOrElse(other -> other.addAll(region), () -> merged.add(region));
    }
    return merged;
  }

  private static long sum(List<Integer> first, List<Integer> second, IntBinaryOperator ofPair) {
    return first.stream()
        .mapToLong(a -> second.stream().mapToLong(b -> ofPair.applyAsInt(a, b)).sum())
        .sum();
  }

  /** The connected components of a symmetric relation. */
  static List<List<Integer>> components(List<Integer> items, BiPredicate<Integer, Integer> linked) {
    List<List<Integer>> components = new ArrayList<>();
    List<Integer> left = new ArrayList<>(items);
    while (!left.isEmpty()) {
      List<Integer> component = new ArrayList<>(List.of(left.remove(0)));
      for (int i = 0; i < component.size(); i++) {
        Integer member = component.get(i);
        left.removeIf(other -> linked.test(member, other) && component.add(other));
      }
      components.add(component);
    }
    return components;
  }
}

package org.wql.engine.discovery;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Tests whether regions that run independently would give the passes that a log shows. */
final class RegionIndependence {
  /** The covariance of two regions' activities, as present or absent, that is let pass. */
  private static final double MOST_COVARIANCE = 0.08;

  private static final double MOST_TIME_ERROR = 0.1;

  /**
   * If this share of the pairs of steps from two regions overlap, no sequence could be right, and
   * what the regions have in common is a queue or a closed shift.
   */
  private static final double PLAIN_OVERLAP = 0.2;

  /** In this share of the passes, more than one region must have a step. */
  private static final double LEAST_SHARED = 0.1;

  private static final double TELLING_OVERLAPS = 8;
  private static final int RECOMBINATIONS = 8;

  private final StepTable table;
  private final ParallelCut cut;
  private final List<ParallelCut.Pass> passes;

  RegionIndependence(StepTable table, ParallelCut cut, List<ParallelCut.Pass> passes) {
    this.table = table;
    this.cut = cut;
    this.passes = passes;
  }

  /** The two regions, ascending, whose choices depend most on each other; none if all are free. */
  List<Integer> dependentRegions() {
    Map<Integer, BitSet> present = new TreeMap<>();
    for (int pass = 0; pass < passes.size(); pass++) {
      for (int[] steps : passes.get(pass).regions()) {
        for (int step : steps) {
          present.computeIfAbsent(table.activity[step], key -> new BitSet()).set(pass);
        }
      }
    }
    double count = passes.size();
    double worst = MOST_COVARIANCE + 0.5 / Math.sqrt(count);
    present.values().removeIf(own -> own.cardinality() < MOST_COVARIANCE * count);
    List<Integer> regions = List.of();
    for (Map.Entry<Integer, BitSet> first : present.entrySet()) {
      for (Map.Entry<Integer, BitSet> second : present.entrySet()) {
        int low = cut.regionOf(first.getKey());
        int high = cut.regionOf(second.getKey());
        if (low < high) {
          BitSet both = (BitSet) first.getValue().clone();
          both.and(second.getValue());
          double expected =
              first.getValue().cardinality() / count * second.getValue().cardinality();
          double covariance = Math.abs(both.cardinality() - expected) / count;
          if (covariance > worst) {
            worst = covariance;
            regions = List.of(low, high);
          }
        }
      }
    }
    return regions;
  }

  boolean reproducesTimes() {
    long shared =
        passes.stream()
            .filter(pass -> pass.regions().stream().filter(steps -> steps.length > 0).count() > 1)
            .count();
    if (shared < LEAST_SHARED * passes.size()) {
      return false;
    }
    double overlapping = overlappingShare(0);
    // Steps that would often overlap by chance, and never do, take turns.
    double byChance = overlappingShare(1);
    boolean takeTurns = byChance * shared >= TELLING_OVERLAPS && overlapping < byChance / 4;
    return overlapping >= PLAIN_OVERLAP
        || (!takeTurns && timeError(sharesDelay()) <= MOST_TIME_ERROR * shared / passes.size());
  }

  boolean sharesDelay() {
    return timeError(true) <= timeError(false);
  }

  /** Of the pairs of steps from two regions, with the second region taken so many passes later. */
  private double overlappingShare(int shift) {
    double pairs = 0;
    double overlapping = 0;
    for (int i = 0; i + shift < passes.size(); i++) {
      ParallelCut.Pass pass = passes.get(i);
      ParallelCut.Pass other = passes.get(i + shift);
      for (int high = 1; high < cut.size(); high++) {
        int[] moved = other.regions().get(high);
        for (int[] own : pass.regions().subList(0, high)) {
          pairs += (double) own.length * moved.length;
          for (int first : own) {
            for (int second : moved) {
              overlapping += table.overlap(first, second, pass.ready() - other.ready()) ? 1 : 0;
            }
          }
        }
      }
    }
    return overlapping / Math.max(1, pairs);
  }

  /** By what share the mean pass changes when each region's length is taken from another pass. */
  private double timeError(boolean sharedDelay) {
    double[][] lengths = new double[passes.size()][cut.size()];
    double total = 0;
    double change = 0;
    for (int i = 0; i < lengths.length; i++) {
      ParallelCut.Pass pass = passes.get(i);
      double first =
          pass.regions().stream()
              .filter(steps -> steps.length > 0)
              .mapToDouble(steps -> table.start[steps[0]])
              .min()
              .orElseThrow();
      double from = sharedDelay ? Math.max(first, pass.ready()) : pass.ready();
      double longest = 0;
      for (int region = 0; region < cut.size(); region++) {
        for (int step : pass.regions().get(region)) {
          lengths[i][region] = Math.max(lengths[i][region], table.end[step] - from);
        }
        longest = Math.max(longest, lengths[i][region]);
      }
      total += from - pass.ready() + longest;
      change -= longest;
    }
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < RECOMBINATIONS; round++) {
      int[] shifts = random.ints(cut.size(), 0, lengths.length).toArray();
      for (int i = 0; i < lengths.length; i++) {
        double longest = 0;
        for (int region = 0; region < shifts.length; region++) {
          longest = Math.max(longest, lengths[(i + shifts[region]) % lengths.length][region]);
        }
        change += longest / RECOMBINATIONS;
      }
    }
    return total == 0 ? 0 : Math.abs(change) / total;
  }
}

package org.wql.engine.discovery;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.wql.engine.base.Watchdog;

/** Counts, for the frequent activities of one scope, which pairs follow or overlap each other. */
final class OrderingRelations {
  private static final int MOST_ACTIVITIES = 500;
  private static final int MOST_RUNNING = 64;

  /** Signs of concurrency below this share of a pair's direct successions are noise. */
  private static final double NOISE = 0.1;

  /** The activities that are counted. */
  final List<Integer> activities;

  private final StepTable table;
  private final int[] row;
  private final int[] cases;
  private final int[][] overlaps;

  /** How often the first was the last to end before the second started. */
  private final int[][] direct;

  /** In how many cases both occur, and the first does so first. */
  private final int[][] earlier;

  OrderingRelations(StepTable table, List<int[]> traces, Watchdog watchdog) {
    this.table = table;
    int[] counts = new int[table.activities.size()];
    traces.forEach(trace -> Arrays.stream(trace).forEach(step -> counts[table.activity[step]]++));
    activities =
        IntStream.range(0, counts.length)
            .filter(activity -> counts[activity] > 0)
            .boxed()
            .sorted(Comparator.comparingInt(activity -> -counts[activity]))
            .limit(MOST_ACTIVITIES)
            .sorted()
            .toList();
    int size = activities.size();
    row = new int[counts.length];
    Arrays.fill(row, -1);
    for (int i = 0; i < size; i++) {
      row[activities.get(i)] = i;
    }
    cases = new int[size];
    overlaps = new int[size][size];
    direct = new int[size][size];
    earlier = new int[size][size];
    for (int[] trace : traces) {
      watchdog.check();
      add(Arrays.stream(trace).filter(step -> row[table.activity[step]] >= 0).toArray());
    }
  }

  private void add(int[] trace) {
    IntArrayList running = new IntArrayList();
    IntArrayList seen = new IntArrayList();
    int lastEnded = -1;
    for (int step : trace) {
      int own = row[table.activity[step]];
      int kept = 0;
      for (int i = 0; i < running.size(); i++) {
        int other = running.get(i);
        if (table.overlap(other, step, 0)) {
          overlaps[row[table.activity[other]]][own]++;
          running.set(kept++, other);
        } else if (lastEnded < 0 || table.end[other] >= table.end[lastEnded]) {
          lastEnded = other;
        }
      }
      running.resize(Math.min(kept, MOST_RUNNING));
      running.add(step);
      if (lastEnded >= 0) {
        direct[row[table.activity[lastEnded]]][own]++;
      }
      if (!seen.contains(own)) {
        for (int i = 0; i < seen.size(); i++) {
          earlier[seen.get(i)][own]++;
        }
        seen.add(own);
        cases[own]++;
      }
    }
  }

  int cases(int activity) {
    return cases[row[activity]];
  }

  int together(int first, int second) {
    return earlier[row[first]][row[second]] + earlier[row[second]][row[first]];
  }

  /** How often one directly follows the other, in the commoner direction. */
  int successions(int first, int second) {
    return Math.max(direct[row[first]][row[second]], direct[row[second]][row[first]]);
  }

  /** Overlaps, and changes of order that a loop of the two would not give. */
  private int signsOfConcurrency(int first, int second) {
    int a = row[first];
    int b = row[second];
    int swapped =
        Math.min(Math.min(direct[a][b], direct[b][a]), Math.min(earlier[a][b], earlier[b][a]));
    return overlaps[a][b] + overlaps[b][a] + swapped;
  }

  /** Whether they run side by side in at least this share of the cases that have both. */
  boolean concurrent(int first, int second, double support) {
    int signs = signsOfConcurrency(first, second);
    return first != second
        && signs >= Math.min(2, Math.max(1, together(first, second)))
        && signs >= support * together(first, second)
        && signs >= NOISE * successions(first, second);
  }

  /** Whether one waits for the other. */
  boolean causal(int first, int second) {
    int successions = successions(first, second);
    return successions >= Math.max(3, NOISE * Math.min(cases(first), cases(second)))
        && signsOfConcurrency(first, second) < NOISE * successions;
  }
}
